/*
 * commit_hook.c
 *	  Raises the versions of what a transaction has changed, before COMMIT or PREPARE TRANSACTION.
 *
 * This runs in every database, whether it has the extension or not, and must not make a commit
 * fail.  So it waits for no heavyweight lock, and needs no room in the lock table.
 */
#include "postgres.h"

#include "access/twophase.h"
#include "access/xact.h"
#include "access/xlog.h"
#include "miscadmin.h"
#include "storage/procarray.h"
#include "utils/memutils.h"

#include "cache/catalog_changes.h"
#include "cache/commit_hook.h"
#include "cache/pending_invalidations.h"
#include "cache/table_versions.h"
#include "cache/written_tables.h"

/* Shared.  No transaction from this one on commits without the hook; 0 during recovery. */
static pg_atomic_uint64 *first_hooked_xid;

static List *flushed_caches; /* in TopTransactionContext */

/* The transaction that is being prepared, if it has invalidation messages that matter. */
static FullTransactionId preparing_sender;

Size
commit_hook_shmem_size(void)
{
	return sizeof(pg_atomic_uint64);
}

void
commit_hook_attach(void *place, bool create)
{
	first_hooked_xid = place;
	if (create)
		pg_atomic_init_u64(first_hooked_xid, 0);
}

/* Any later value would do, but would have readers wait for more transactions. */
static uint64
first_xid(void)
{
	uint64 unset = 0;

	if (unlikely(pg_atomic_read_u64(first_hooked_xid) == 0) && !RecoveryInProgress())
		pg_atomic_compare_exchange_u64(first_hooked_xid, &unset,
									   U64FromFullTransactionId(ReadNextFullTransactionId()));
	return pg_atomic_read_u64(first_hooked_xid);
}

bool
commit_hook_covers(const FullSnapshot *snapshot)
{
	return snapshot->xmin >= first_xid();
}

static void
record_writes(VersionKind kind, List *ids, FullTransactionId xid, const FullSnapshot *snapshot)
{
	ListCell *cell;

	foreach(cell, ids)
		table_versions_record_write((VersionTag){kind, MyDatabaseId, lfirst_oid(cell)}, xid,
									snapshot);
}

/* Returns whether readers have to wait for the transaction's invalidation messages. */
static bool
record_changes(FullTransactionId xid)
{
	/* Our own, so that the snapshot manager does not take this for a query of the transaction. */
	static SnapshotData latest = {SNAPSHOT_MVCC};
	CatalogChanges changes = catalog_changes_of_transaction();
	FullSnapshot snapshot = full_snapshot(GetSnapshotData(&latest), xid);

	if (changes.shared_catalogs)
		table_versions_record_write((VersionTag){VERSION_OF_CATALOGS, InvalidOid}, xid, &snapshot);
	if (changes.database)
		table_versions_record_write((VersionTag){VERSION_OF_CATALOGS, MyDatabaseId}, xid,
									&snapshot);
	record_writes(VERSION_OF_RELATION, changes.relations, xid, &snapshot);
	record_writes(VERSION_OF_RELATION, written_tables(), xid, &snapshot);
	record_writes(VERSION_OF_CACHE, flushed_caches, xid, &snapshot);
	return changes.shared_catalogs || changes.database || changes.relations != NIL;
}

/*
 * Snapshots take a lazy VACUUM or a decoding WAL sender for finished while it runs, so it must not
 * stand for other writers.  It can have a transaction id, but it changes no row that a query sees.
 */
static bool
is_left_out_of_snapshots(void)
{
	return (MyProc->statusFlags & (PROC_IN_VACUUM | PROC_IN_LOGICAL_DECODING)) != 0;
}

static void
before_commit(bool preparing)
{
	FullTransactionId xid = GetTopFullTransactionIdIfAny();
	MemoryContext caller = MemoryContextSwitchTo(TopTransactionContext);
	ListCell *cell;

	first_xid();
	if (!FullTransactionIdIsValid(xid) || is_left_out_of_snapshots())
	{
		foreach(cell, flushed_caches)
			table_versions_advance((VersionTag){VERSION_OF_CACHE, MyDatabaseId, lfirst_oid(cell)});
	}
	else if (record_changes(xid))
	{
		if (preparing)
			preparing_sender = xid;
		else
			pending_invalidations_announce(MyProc, xid);
	}
	MemoryContextSwitchTo(caller);
}

static void
on_transaction(XactEvent event, void *arg)
{
	if (event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE)
	{
		before_commit(event == XACT_EVENT_PRE_PREPARE);
		return;
	}

	/* It has a PGPROC of its own by now, and no one can commit it until we let go of it. */
	if (event == XACT_EVENT_PREPARE && FullTransactionIdIsValid(preparing_sender))
		pending_invalidations_announce(
			TwoPhaseGetDummyProc(XidFromFullTransactionId(preparing_sender), false),
			preparing_sender);
	preparing_sender = InvalidFullTransactionId;
	flushed_caches = NIL;
}

void
commit_hook_install(void)
{
	RegisterXactCallback(on_transaction, NULL);
	written_tables_start();
}

void
commit_hook_flush_cache(uint32 cache)
{
	MemoryContext caller = MemoryContextSwitchTo(TopTransactionContext);

	flushed_caches = list_append_unique_oid(flushed_caches, cache);
	MemoryContextSwitchTo(caller);
}

bool
commit_hook_will_flush_cache(uint32 cache)
{
	return list_member_oid(flushed_caches, cache);
}
