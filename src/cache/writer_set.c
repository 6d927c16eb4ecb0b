/*
 * writer_set.c
 *	  Lists a few writers by their ids, and keeps the rest as a range of ids.
 *
 * A range also spans transactions that have nothing to do with it, and one of those may stay open
 * for hours.  To tell them apart, whoever is put into a range is also put into one overflow array
 * for the whole server, and stays there for as long as it runs.  So a transaction that is running
 * and is not in that array is in no range.
 */
#include "postgres.h"

#include "access/twophase.h"
#include "access/xact.h"
#include "miscadmin.h"
#include "storage/lwlock.h"
#include "storage/procarray.h"

#include "cache/writer_set.h"

typedef struct Overflow
{
	LWLock lock;
	int hand; /* the next place to consider using again */
	uint64 xids[FLEXIBLE_ARRAY_MEMBER];
} Overflow;

static Overflow *overflow;

/* More than can be running at once. */
static int
overflow_length(void)
{
	return MaxBackends + max_prepared_xacts + 1;
}

Size
writer_set_shmem_size(void)
{
	return offsetof(Overflow, xids) + overflow_length() * sizeof(uint64);
}

void
writer_set_attach(void *place, bool create, int tranche)
{
	overflow = place;
	if (!create)
		return;
	memset(overflow, 0, writer_set_shmem_size());
	LWLockInitialize(&overflow->lock, tranche);
}

static inline uint64
widen(TransactionId xid, uint64 recent)
{
	return recent + (int32) (xid - (TransactionId) recent);
}

FullSnapshot
full_snapshot(Snapshot snapshot, FullTransactionId recent)
{
	return (FullSnapshot){snapshot, widen(snapshot->xmin, U64FromFullTransactionId(recent)),
						  widen(snapshot->xmax, U64FromFullTransactionId(recent))};
}

uint64
full_snapshot_widen(const FullSnapshot *snapshot, TransactionId xid)
{
	return widen(xid, snapshot->xmin);
}

bool
full_snapshot_sees_finished(const FullSnapshot *snapshot, uint64 xid)
{
	if (xid < snapshot->xmin)
		return true;
	if (xid >= snapshot->xmax)
		return false;
	for (uint32 i = 0; i < snapshot->snapshot->xcnt; i++)
		if (snapshot->snapshot->xip[i] == (TransactionId) xid)
			return false;
	return true;
}

static inline bool
range_spans(const WriterSet *set, uint64 xid)
{
	return xid >= set->first && xid <= set->last;
}

/* The array is locked. */
static bool
overflow_has(uint64 xid)
{
	for (int i = 0; i < overflow_length(); i++)
		if (overflow->xids[i] == xid)
			return true;
	return false;
}

/* The snapshot only saves asking.  It takes the caller's own transaction for finished. */
static bool
has_ended(uint64 xid, const FullSnapshot *snapshot)
{
	if (xid == U64FromFullTransactionId(GetTopFullTransactionIdIfAny()))
		return xid == 0;
	return full_snapshot_sees_finished(snapshot, xid) ||
		   !TransactionIdIsInProgress((TransactionId) xid);
}

static void
overflow_add(uint64 xid, const FullSnapshot *snapshot)
{
	LWLockAcquire(&overflow->lock, LW_EXCLUSIVE);
	if (!overflow_has(xid))
	{
		do
			overflow->hand = (overflow->hand + 1) % overflow_length();
		while (!has_ended(overflow->xids[overflow->hand], snapshot));
		overflow->xids[overflow->hand] = xid;
	}
	LWLockRelease(&overflow->lock);
}

/* In this order: one that is missing from the array because it has ended fails the second test. */
static bool
is_in_no_range(uint64 xid)
{
	bool found;

	LWLockAcquire(&overflow->lock, LW_SHARED);
	found = overflow_has(xid);
	LWLockRelease(&overflow->lock);
	return !found && TransactionIdIsInProgress((TransactionId) xid);
}

static bool
sees_range_finished(const WriterSet *set, const FullSnapshot *snapshot)
{
	if (set->last < snapshot->xmin)
		return true;
	if (set->last >= snapshot->xmax)
		return false;
	for (uint32 i = 0; i < snapshot->snapshot->xcnt; i++)
	{
		uint64 running = full_snapshot_widen(snapshot, snapshot->snapshot->xip[i]);

		if (range_spans(set, running) && !is_in_no_range(running))
			return false;
	}
	return true;
}

bool
writer_set_is_finished(const WriterSet *set, const FullSnapshot *snapshot)
{
	for (int i = 0; i < set->count; i++)
		if (!full_snapshot_sees_finished(snapshot, set->listed[i]))
			return false;
	return sees_range_finished(set, snapshot);
}

static void
extend_range(WriterSet *set, uint64 xid)
{
	set->first = set->first == 0 ? xid : Min(set->first, xid);
	set->last = Max(set->last, xid);
}

static void
add_member(WriterSet *set, uint64 writer, const FullSnapshot *snapshot)
{
	for (int i = 0; i < set->count; i++)
		if (set->listed[i] == writer)
			return;
	if (set->count < LISTED_WRITERS)
		set->listed[set->count++] = writer;
	else
	{
		overflow_add(writer, snapshot);
		extend_range(set, writer);
	}
}

/*
 * A snapshot that sees this writer as finished also sees those that ended before it, so it can
 * stand for them.  What is left are the few that commit at the same time.
 */
void
writer_set_add(WriterSet *set, uint64 writer, const FullSnapshot *snapshot)
{
	int kept = 0;

	for (int i = 0; i < set->count; i++)
		if (!full_snapshot_sees_finished(snapshot, set->listed[i]))
			set->listed[kept++] = set->listed[i];
	set->count = kept;

	/* A snapshot does not list its own transaction, which stays because it is added below. */
	if (sees_range_finished(set, snapshot))
		set->first = set->last = 0;
	add_member(set, writer, snapshot);
}

void
writer_set_merge(WriterSet *set, const WriterSet *more, const FullSnapshot *snapshot)
{
	for (int i = 0; i < more->count; i++)
		add_member(set, more->listed[i], snapshot);
	if (more->last != 0)
	{
		extend_range(set, more->first);
		extend_range(set, more->last);
	}
}
