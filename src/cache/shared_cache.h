/*
 * shared_cache.h
 *	  The documents that are kept for all connections.
 *
 * docs/shared-cache.md argues why a hit is never stale.
 */
#ifndef PGBATIS_SHARED_CACHE_H
#define PGBATIS_SHARED_CACHE_H

#include "lib/stringinfo.h"
#include "utils/snapshot.h"

#include "mapper/model.h"

typedef struct SharedRequest
{
	const Statement *statement; /* which has a <cache> */
	uint64 catalog_version;		/* from before the statement was rendered */
	Snapshot snapshot;			/* taken after advancing the command counter */
	StringInfoData key;			/* all else that decides the document, besides the tables */

	/*
	 * For shared_cache_store: the OIDs, in any order, of the relations that the queries name,
	 * directly or through views.  A hit locks just these.  NIL stands for those of the tables
	 * that are not partitions.
	 */
	List *named_tables;
} SharedRequest;

/* Call it from _PG_init.  It does nothing unless the library is being preloaded. */
extern void shared_cache_install(void);

/* Whether the library was preloaded, with some memory for the cache. */
extern bool shared_cache_is_available(void);

/* Whether this transaction may use it.  The next two functions need that. */
extern bool shared_cache_is_usable(const CacheOptions *options);

/* A document is a varlena, or NULL.  A hit is copied to "memory", and locks the named tables. */
extern bool shared_cache_find(const SharedRequest *request, MemoryContext memory,
							  struct varlena **document);

/*
 * Offers a document that came from immutable queries on "tables": the OIDs of the named tables and
 * of their partitions, children and parents.
 */
extern void shared_cache_store(const SharedRequest *request, List *tables,
							   const struct varlena *document);

/* Ends the entries of a <cache> when the transaction commits. */
extern void shared_cache_flush(const CacheOptions *options);

/* Ends the current role's entries in this database now; for a superuser, those of all roles. */
extern void shared_cache_clear(void);

#endif
