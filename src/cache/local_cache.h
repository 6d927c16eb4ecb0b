/*
 * local_cache.h
 *	  The results that are kept from one call to the next within a transaction.
 *
 * Nothing is copied: the memory of a finished call is handed over whole.  A later call may point
 * into it, so the cache is also emptied whole.  One call at a time has it open; a call that
 * re-enters us does without.
 */
#ifndef PGBATIS_LOCAL_CACHE_H
#define PGBATIS_LOCAL_CACHE_H

#include "nodes/pg_list.h"
#include "utils/snapshot.h"

/* The first member of what is kept. */
typedef struct LocalEntry
{
	const char *key;
	int key_length;
	struct LocalEntry *next; /* of the same call */
} LocalEntry;

/*
 * Empties the cache unless a query under "snapshot" would still give what it holds.  The command
 * counter must just have been advanced.  Returns false if it cannot be used.
 */
extern bool local_cache_open(Snapshot snapshot, uint64 environment, uint64 library);

extern LocalEntry *local_cache_find(const char *key, int key_length);

/*
 * Closes the cache, and offers it the results of the call.  They must have come from immutable
 * queries on "tables" (OIDs, which it sorts if need be).  Returns true if it has taken "memory".
 */
extern bool local_cache_close(MemoryContext memory, LocalEntry *entries, List *tables,
							  Snapshot snapshot);

extern void local_cache_clear(void);

#endif
