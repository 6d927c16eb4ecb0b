/*
 * pending_invalidations.c
 *	  Notes who has messages to send, and asks the lock manager whether they are sent.
 *
 * Every transaction holds a lock on its own id, which the server releases only after sending its
 * messages.  So a committer needs no lock of ours, and only leaves its id where readers find it.
 * There is a place for each PGPROC, since one is not used again until its transaction is all over.
 */
#include "postgres.h"

#include "access/twophase.h"
#include "miscadmin.h"
#include "utils/inval.h"

#include "cache/pending_invalidations.h"
#include "compat.h"

typedef struct Senders
{
	pg_atomic_uint64 announcements;
	pg_atomic_uint64 xids[FLEXIBLE_ARRAY_MEMBER]; /* 0 once a reader has seen them sent */
} Senders;

static Senders *senders;

static int
count_procs(void)
{
	return MaxBackends + NUM_AUXILIARY_PROCS + max_prepared_xacts;
}

Size
pending_invalidations_shmem_size(void)
{
	return offsetof(Senders, xids) + count_procs() * sizeof(pg_atomic_uint64);
}

void
pending_invalidations_attach(void *place, bool create)
{
	senders = place;
	if (!create)
		return;
	pg_atomic_init_u64(&senders->announcements, 1);
	for (int i = 0; i < count_procs(); i++)
		pg_atomic_init_u64(&senders->xids[i], 0);
}

void
pending_invalidations_announce(const PGPROC *proc, FullTransactionId xid)
{
	pg_atomic_write_u64(&senders->xids[proc - ProcGlobal->allProcs], U64FromFullTransactionId(xid));
	pg_atomic_fetch_add_u64(&senders->announcements, 1);
}

/* With a full lock table we cannot tell, and say no. */
static bool
has_sent(TransactionId xid)
{
	LOCKTAG tag;

	SET_LOCKTAG_TRANSACTION(tag, xid);
	if (try_lock(&tag, ShareLock) == LOCKACQUIRE_NOT_AVAIL)
		return false;
	LockRelease(&tag, ShareLock, false);
	return true;
}

/* Those that were prepared before the server started have announced nothing. */
static bool
recovered_have_sent(const FullSnapshot *snapshot)
{
	static bool have_sent;

	for (int i = 0; i < max_prepared_xacts && !have_sent; i++)
	{
		TransactionId xid = PreparedXactProcs[i].xid;

		if (TransactionIdIsValid(xid) &&
			full_snapshot_sees_finished(snapshot, full_snapshot_widen(snapshot, xid)) &&
			!has_sent(xid))
			return false;
	}
	have_sent = true;
	return true;
}

static bool
announced_have_sent(const FullSnapshot *snapshot)
{
	static uint64 all_sent_at;
	uint64 announcements = pg_atomic_read_u64(&senders->announcements);
	bool all_sent = true;

	if (announcements == all_sent_at)
		return true;
	pg_read_barrier();
	for (int i = 0; i < count_procs(); i++)
	{
		uint64 xid = pg_atomic_read_u64(&senders->xids[i]);

		if (xid == 0)
			continue;
		if (!full_snapshot_sees_finished(snapshot, xid))
			all_sent = false;
		else if (has_sent((TransactionId) xid))
			pg_atomic_compare_exchange_u64(&senders->xids[i], &xid, 0);
		else
			return false;
	}
	if (all_sent)
		all_sent_at = announcements;
	return true;
}

bool
pending_invalidations_accept(const FullSnapshot *snapshot)
{
	if (!recovered_have_sent(snapshot) || !announced_have_sent(snapshot))
		return false;
	pg_memory_barrier();
	AcceptInvalidationMessages();
	return true;
}
