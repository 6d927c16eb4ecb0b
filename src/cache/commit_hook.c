/*
 * commit_hook.c
 *	  Signs the ledger just before COMMIT or PREPARE TRANSACTION.
 *
 * Written tables show in the transaction's locks, and DDL in the invalidation messages that it is
 * about to send.  Those are sent only after the commit is visible, and in between a reader would
 * take its old catalog caches and mappers for new.  Locks are released later still, so a
 * transaction with such messages holds one, the herald's lock, that readers can test.
 */
#include "postgres.h"

#include "access/xact.h"
#include "access/xlog.h"
#include "catalog/pg_extension_d.h"
#include "miscadmin.h"
#include "storage/lock.h"
#include "storage/procarray.h"
#include "storage/sinval.h"
#include "utils/inval.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

#include "cache/commit_hook.h"
#include "cache/write_locks.h"

typedef struct CommitState
{
	pg_atomic_uint64 first_xid; /* no one from here on commits without signing; 0 in recovery */
	pg_atomic_uint64 heralds;	/* how many have taken the herald's lock */
} CommitState;

/* What a transaction has changed. */
typedef struct Changes
{
	List *relations;
	bool has_messages;
	bool catalogs;
	bool shared_catalogs;

	/* Hashes of the OIDs and of the names of the rows of pg_class. */
	List *class_oids;
	List *class_names;
} Changes;

static CommitState *state;
static List *flushed_caches; /* in TopTransactionContext */

Size
commit_size(void)
{
	return sizeof(CommitState);
}

void
commit_attach(void *place, bool create)
{
	state = place;
	if (!create)
		return;
	pg_atomic_init_u64(&state->first_xid, 0);

	/* One that was prepared before we started may still have its lock. */
	pg_atomic_init_u64(&state->heralds, 1);
}

/* Any later value would do, but would have readers wait for more transactions. */
static uint64
first_xid(void)
{
	uint64 unset = 0;

	if (unlikely(pg_atomic_read_u64(&state->first_xid) == 0) && !RecoveryInProgress())
		pg_atomic_compare_exchange_u64(&state->first_xid, &unset,
									   U64FromFullTransactionId(ReadNextFullTransactionId()));
	return pg_atomic_read_u64(&state->first_xid);
}

bool
commit_sees_recovered(const Sight *sight)
{
	return sight->xmin >= first_xid();
}

/* It is on the extension with no OID, which no one else has a reason to lock. */
static LOCKTAG
herald_tag(Oid database)
{
	LOCKTAG tag;

	SET_LOCKTAG_OBJECT(tag, database, ExtensionRelationId, InvalidOid, 0);
	return tag;
}

static void
become_herald(Oid database)
{
	LOCKTAG tag = herald_tag(database);

	LockAcquire(&tag, RowExclusiveLock, false, false);
	pg_atomic_fetch_add_u64(&state->heralds, 1);
}

static bool
has_herald(Oid database)
{
	LOCKTAG tag = herald_tag(database);

	if (LockAcquire(&tag, ShareLock, false, true) == LOCKACQUIRE_NOT_AVAIL)
		return true;
	LockRelease(&tag, ShareLock, false);
	return false;
}

bool
commit_catch_up(void)
{
	static uint64 heard;
	uint64 heralds = pg_atomic_read_u64(&state->heralds);

	if (heralds != heard && (has_herald(MyDatabaseId) || has_herald(InvalidOid)))
		return false;
	heard = heralds;
	AcceptInvalidationMessages();
	return true;
}

static void
note_catalog_change(Changes *changes, Oid database)
{
	changes->has_messages = true;
	if (OidIsValid(database))
		changes->catalogs = true;
	else
		changes->shared_catalogs = true;
}

/* Statistics change no result.  A row of pg_class also has a message for its relation. */
static void
note_catalog_row(Changes *changes, const SharedInvalCatcacheMsg *row)
{
	if (row->id == RELOID)
		changes->class_oids = lappend_oid(changes->class_oids, row->hashValue);
	else if (row->id == RELNAMENSP)
		changes->class_names = lappend_oid(changes->class_names, row->hashValue);
	else if (row->id != STATRELATTINH && row->id != STATEXTDATASTXOID)
		note_catalog_change(changes, row->dbId);
}

static int
count_distinct(List *oids)
{
	list_sort(oids, list_oid_cmp);
	list_deduplicate_oid(oids);
	return list_length(oids);
}

static void
note_messages(Changes *changes)
{
	SharedInvalidationMessage *messages;
	bool init_file;
	int count = xactGetCommittedInvalidationMessages(&messages, &init_file);

	for (int i = 0; i < count; i++)
	{
		const SharedInvalidationMessage *message = &messages[i];

		if (message->id >= 0)
			note_catalog_row(changes, &message->cc);
		else if (message->id == SHAREDINVALCATALOG_ID)
			note_catalog_change(changes, message->cat.dbId);
		else if (message->id == SHAREDINVALRELCACHE_ID && !OidIsValid(message->rc.relId))
			note_catalog_change(changes, message->rc.dbId);
		else if (message->id == SHAREDINVALRELCACHE_ID)
		{
			changes->relations = lappend_oid(changes->relations, message->rc.relId);
			changes->has_messages = true;
		}
	}

	/* A relation that has had two names was renamed, which matters to more than its readers. */
	if (count_distinct(changes->class_names) > count_distinct(changes->class_oids))
		note_catalog_change(changes, MyDatabaseId);
}

static void
sign_for_changes(FullTransactionId xid)
{
	/* Our own, so that the snapshot manager does not take this for a query of the transaction. */
	static SnapshotData snapshot = {SNAPSHOT_MVCC};
	Sight sight = ledger_sight(GetSnapshotData(&snapshot), xid);
	Changes changes = {locks_writable_relations()};
	ListCell *cell;

	note_messages(&changes);
	if (changes.has_messages)
		become_herald(MyDatabaseId);
	if (changes.shared_catalogs)
	{
		become_herald(InvalidOid);
		ledger_sign((Subject){SUBJECT_CATALOGS, InvalidOid}, xid, &sight);
	}
	if (changes.catalogs)
		ledger_sign((Subject){SUBJECT_CATALOGS, MyDatabaseId}, xid, &sight);
	foreach(cell, changes.relations)
		ledger_sign((Subject){SUBJECT_RELATION, MyDatabaseId, lfirst_oid(cell)}, xid, &sight);
	foreach(cell, flushed_caches)
		ledger_sign((Subject){SUBJECT_CACHE, MyDatabaseId, lfirst_oid(cell)}, xid, &sight);
}

static void
before_commit(void)
{
	FullTransactionId xid = GetTopFullTransactionIdIfAny();
	MemoryContext caller = MemoryContextSwitchTo(TopTransactionContext);
	ListCell *cell;

	first_xid();
	if (FullTransactionIdIsValid(xid))
		sign_for_changes(xid);
	else
		foreach(cell, flushed_caches)
			ledger_advance((Subject){SUBJECT_CACHE, MyDatabaseId, lfirst_oid(cell)});
	MemoryContextSwitchTo(caller);
}

static void
on_transaction(XactEvent event, void *arg)
{
	if (event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE)
		before_commit();
	else
		flushed_caches = NIL;
}

void
commit_listen(void)
{
	RegisterXactCallback(on_transaction, NULL);
}

void
commit_flush_cache(uint32 cache)
{
	MemoryContext caller = MemoryContextSwitchTo(TopTransactionContext);

	flushed_caches = list_append_unique_oid(flushed_caches, cache);
	MemoryContextSwitchTo(caller);
}

bool
commit_will_flush_cache(uint32 cache)
{
	return list_member_oid(flushed_caches, cache);
}
