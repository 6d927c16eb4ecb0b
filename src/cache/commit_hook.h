/*
 * commit_hook.h
 *	  Has every transaction of the server sign the ledger for what it has changed, and tells
 *	  readers what the ledger cannot.
 */
#ifndef PGBATIS_COMMIT_HOOK_H
#define PGBATIS_COMMIT_HOOK_H

#include "cache/table_versions.h"

extern Size commit_size(void);
extern void commit_attach(void *place, bool create);

/* Call it once, while preloading. */
extern void commit_listen(void);

/* The <cache> with this id is flushed if the transaction commits. */
extern void commit_flush_cache(uint32 cache);
extern bool commit_will_flush_cache(uint32 cache);

/* Whether the snapshot sees the end of all that was prepared before this server began to write. */
extern bool commit_sees_recovered(const Sight *sight);

/*
 * Takes in the invalidation messages of all who have signed the ledger so far.  Returns false if
 * one of them has yet to send its own.
 */
extern bool commit_catch_up(void);

#endif
