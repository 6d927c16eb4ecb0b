/*
 * caching_executor.h
 *	  One call's use of the shared cache.
 */
#ifndef PGBATIS_CACHING_EXECUTOR_H
#define PGBATIS_CACHING_EXECUTOR_H

#include "cache/shared_cache.h"
#include "loader/result_loader.h"
#include "session/result_format.h"

typedef struct CachingExecutor
{
	Call *call;
	bool wanted;
	SharedRequest request;
} CachingExecutor;

/* Call it before the statement is rendered.  All three do nothing where the cache has no part. */
extern void caching_begin(CachingExecutor *caching, Call *call);

/* Returns true for a hit, which is allocated in "memory". */
extern bool caching_find(CachingExecutor *caching, const BoundSql *bound,
						 const DocumentOptions *options, MemoryContext memory,
						 NullableDatum *document);

/* Offers the varlena that the call has made after a miss. */
extern void caching_store(CachingExecutor *caching, NullableDatum document);

#endif
