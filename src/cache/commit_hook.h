/*
 * commit_hook.h
 *	  Has every transaction of the server record what it has changed, just before it commits.
 */
#ifndef PGBATIS_COMMIT_HOOK_H
#define PGBATIS_COMMIT_HOOK_H

#include "cache/writer_set.h"

extern Size commit_hook_shmem_size(void);
extern void commit_hook_attach(void *place, bool create);

/* Call it once, while preloading. */
extern void commit_hook_install(void);

/* The <cache> with this id is flushed if the transaction commits. */
extern void commit_hook_flush_cache(uint32 cache);
extern bool commit_hook_will_flush_cache(uint32 cache);

/*
 * Whether the snapshot sees the end of every transaction that has not passed through the hook:
 * those that were prepared before this server began to write.
 */
extern bool commit_hook_covers(const FullSnapshot *snapshot);

#endif
