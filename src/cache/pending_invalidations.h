/*
 * pending_invalidations.h
 *	  The transactions that may have committed, and have yet to send their invalidation messages.
 *
 * The server sends those only after the commit is visible.  In between, a reader would take its
 * old catalog caches and mappers for new.
 */
#ifndef PGBATIS_PENDING_INVALIDATIONS_H
#define PGBATIS_PENDING_INVALIDATIONS_H

#include "storage/proc.h"

#include "cache/writer_set.h"

extern Size pending_invalidations_shmem_size(void);
extern void pending_invalidations_attach(void *place, bool create);

/* Call it before the commit can be visible.  "proc" is the one that will hold the locks by then. */
extern void pending_invalidations_announce(const PGPROC *proc, FullTransactionId xid);

/*
 * Takes in the messages of all announced transactions that the snapshot sees as finished.  Returns
 * false if one of them may not have sent its own yet.
 */
extern bool pending_invalidations_accept(const FullSnapshot *snapshot);

#endif
