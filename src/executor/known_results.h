/*
 * known_results.h
 *	  The selects that a call has run or begun, by key, and behind them the local cache.
 */
#ifndef PGBATIS_KNOWN_RESULTS_H
#define PGBATIS_KNOWN_RESULTS_H

#include "cache/local_cache.h"
#include "util/table.h"

typedef enum LocalCacheUse
{
	LOCAL_CACHE_UNUSED,
	LOCAL_CACHE_WANTED, /* it is opened at the first look-up */
	LOCAL_CACHE_OPEN
} LocalCacheUse;

typedef struct KnownResults
{
	MemoryContext memory;
	Table *by_key;	 /* made when first needed */
	LocalEntry *own; /* what the call has run itself, for the local cache */
	bool incomplete; /* "own" cannot stand for the call's results */

	LocalCacheUse cache;
} KnownResults;

/* Returns NULL if there is none. */
static inline LocalEntry *
known_find(const KnownResults *known, const char *key, int length)
{
	return known->by_key ? table_get(known->by_key, key, length) : NULL;
}

/* Makes an entry, the call's own or the cache's, one that known_find finds. */
extern void known_add(KnownResults *known, LocalEntry *entry);

/* Notes an entry as one that the cache may keep. */
extern void known_add_own(KnownResults *known, LocalEntry *entry);

/* For when the memory of the entries is given back. */
extern void known_forget(KnownResults *known);

#endif
