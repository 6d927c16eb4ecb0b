/*
 * local_cache.c
 *	  Decides whether results kept earlier in the transaction still hold.
 *
 * They come from queries that depend on nothing but their tables.  So they hold while the
 * environment, the mappers and the catalogs are the same, and the tables look the same:
 *
 * - Other transactions' writes are the same if the snapshot sees the same transactions.
 * - Our own are the same if no subtransaction was rolled back, and either no command has written
 *	 since, or the transaction has written none of the tables.
 *
 * Two kinds of write do not advance the command counter.  One is the rest of a command that is
 * under way, such as an UPDATE that calls us; that has its table open, and nothing is kept then.
 * The other is TRUNCATE of a table whose storage is new in this transaction, which shows in
 * its size.
 */
#include "postgres.h"

#include "access/xact.h"
#include "storage/bufmgr.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "cache/local_cache.h"
#include "cache/written_tables.h"
#include "compat.h"
#include "util/catalog_watch.h"
#include "util/oid_list.h"
#include "util/settings.h"
#include "util/table.h"

typedef struct CachedCall
{
	struct CachedCall *earlier;
	MemoryContext memory;
	LocalEntry *entries;
	bool indexed;
} CachedCall;

/* All its memory is in the CachedCalls', under TopTransactionContext. */
typedef struct LocalCache
{
	CachedCall *latest;
	Size size;
	Table *index; /* made by the first look-up, so that a lone call pays nothing */

	uint64 environment;
	uint64 library;
	uint64 catalog_version;
	CommandId command;
	SnapshotData snapshot;
	List *tables;	   /* sorted */
	List *truncatable; /* those of them that TRUNCATE could empty in place */

	bool spoiled;	/* while it was open */
	int open_level; /* the transaction nesting of the call that has it open, or 0 */
} LocalCache;

static LocalCache cache;

static void
empty_cache(void)
{
	CachedCall *call = cache.latest;

	cache = (LocalCache){0};
	while (call != NULL)
	{
		CachedCall *earlier = call->earlier;

		MemoryContextDelete(call->memory);
		call = earlier;
	}
}

void
local_cache_clear(void)
{
	if (cache.open_level == 0)
		empty_cache();
	else
		cache.spoiled = true;
}

static void
on_transaction(XactEvent event, void *arg)
{
	/* Deferred triggers run before the other events, and may still call us. */
	if (event != XACT_EVENT_PRE_COMMIT && event != XACT_EVENT_PRE_PREPARE &&
		event != XACT_EVENT_PARALLEL_PRE_COMMIT)
		cache = (LocalCache){0};
}

static void
on_subtransaction(SubXactEvent event, SubTransactionId id, SubTransactionId parent, void *arg)
{
	if (event != SUBXACT_EVENT_ABORT_SUB)
		return;
	cache.spoiled = true;
	if (cache.open_level >= GetCurrentTransactionNestLevel())
		cache.open_level = 0;
}

static bool
same_ids(const TransactionId *a, const TransactionId *b, int64 count)
{
	return count == 0 || memcmp(a, b, count * sizeof(TransactionId)) == 0;
}

static bool
sees_the_same(const SnapshotData *a, const SnapshotData *b)
{
	return a->xmin == b->xmin && a->xmax == b->xmax && a->xcnt == b->xcnt &&
		   a->subxcnt == b->subxcnt && a->suboverflowed == b->suboverflowed &&
		   a->takenDuringRecovery == b->takenDuringRecovery && same_ids(a->xip, b->xip, a->xcnt) &&
		   same_ids(a->subxip, b->subxip, a->subxcnt);
}

static TransactionId *
copy_ids(const TransactionId *ids, int64 count)
{
	Size size = count * sizeof(TransactionId);

	return count == 0 ? NULL : memcpy(palloc(size), ids, size);
}

/* Whether TRUNCATE would empty the table in place, and it has something to lose. */
static bool
is_truncatable(Oid table)
{
	Relation relation = RelationIdGetRelation(table);
	bool result;

	if (relation == NULL)
		return false;
	result = RELKIND_HAS_STORAGE(relation->rd_rel->relkind) &&
			 (relation->rd_createSubid != InvalidSubTransactionId ||
			  NEW_FILE_SUBTRANSACTION(relation) != InvalidSubTransactionId) &&
			 RelationGetNumberOfBlocks(relation) > 0;
	RelationClose(relation);
	return result;
}

static bool
is_open_elsewhere(Oid table)
{
	Relation relation = RelationIdGetRelation(table);
	bool result;

	if (relation == NULL)
		return true;
	result = relation->rd_refcnt > 1;
	RelationClose(relation);
	return result;
}

static bool
own_writes_are_the_same(void)
{
	ListCell *cell;

	if (cache.command != GetCurrentCommandId(false) && written_tables_among(cache.tables) != NIL)
		return false;
	foreach(cell, cache.truncatable)
		if (!is_truncatable(lfirst_oid(cell)))
			return false;
	return true;
}

bool
local_cache_open(Snapshot snapshot, uint64 environment, uint64 library)
{
	static bool listening;

	if (unlikely(!listening))
	{
		RegisterXactCallback(on_transaction, NULL);
		RegisterSubXactCallback(on_subtransaction, NULL);
		written_tables_start();
		listening = true;
	}
	if (cache.open_level != 0)
		return false;

	if (cache.latest != NULL &&
		(cache.spoiled || cache.environment != environment || cache.library != library ||
		 cache.catalog_version != catalog_version() ||
		 cache.size > (Size) settings.local_cache_kb * 1024 ||
		 !sees_the_same(&cache.snapshot, snapshot) || !own_writes_are_the_same()))
		empty_cache();
	if (settings.local_cache_kb == 0)
		return false;

	cache.environment = environment;
	cache.library = library;
	cache.catalog_version = catalog_version();
	cache.command = GetCurrentCommandId(false);
	cache.spoiled = false;
	cache.open_level = GetCurrentTransactionNestLevel();
	return true;
}

LocalEntry *
local_cache_find(const char *key, int key_length)
{
	if (cache.latest == NULL || cache.spoiled)
		return NULL;
	if (cache.index == NULL)
		cache.index = table_new(cache.latest->memory);
	for (CachedCall *call = cache.latest; call != NULL && !call->indexed; call = call->earlier)
	{
		for (LocalEntry *entry = call->entries; entry != NULL; entry = entry->next)
			table_put(cache.index, entry->key, entry->key_length, entry);
		call->indexed = true;
	}
	return table_get(cache.index, key, key_length);
}

static bool
may_be_half_written(const List *written)
{
	ListCell *cell;

	foreach(cell, written)
		if (is_open_elsewhere(lfirst_oid(cell)))
			return true;
	return false;
}

static void
keep(MemoryContext memory, LocalEntry *entries, const List *tables, const List *written,
	 Snapshot snapshot)
{
	MemoryContext caller = MemoryContextSwitchTo(memory);
	CachedCall *call = palloc(sizeof(CachedCall));
	List *truncatable = NIL;
	ListCell *cell;

	/* From here on the cache points into this memory, even if an error cuts us short. */
	*call = (CachedCall){cache.latest, memory, entries, false};
	MemoryContextSetParent(memory, TopTransactionContext);
	cache.latest = call;
	if (call->earlier == NULL)
	{
		cache.snapshot = *snapshot;
		cache.snapshot.xip = copy_ids(snapshot->xip, snapshot->xcnt);
		cache.snapshot.subxip = copy_ids(snapshot->subxip, snapshot->subxcnt);
	}
	foreach(cell, written)
		if (is_truncatable(lfirst_oid(cell)))
			truncatable = lappend_oid(truncatable, lfirst_oid(cell));
	cache.tables = oid_list_merge(cache.tables, tables);
	cache.truncatable = oid_list_merge(cache.truncatable, truncatable);
	MemoryContextSwitchTo(caller);
}

bool
local_cache_close(MemoryContext memory, LocalEntry *entries, List *tables, Snapshot snapshot)
{
	Size limit = (Size) settings.local_cache_kb * 1024;
	Size size = entries ? MemoryContextMemAllocated(memory, true) : 0;
	List *written;

	cache.open_level = 0;
	if (entries == NULL || size > limit || cache.spoiled ||
		cache.catalog_version != catalog_version())
		return false;

	tables = oid_list_sort(tables);

	/* Any command that writes uses up a command id before it starts. */
	written = cache.command == FirstCommandId ? NIL : written_tables_among(tables);
	if (may_be_half_written(written))
		return false;

	/* The newcomer may point into any of the others, so it goes with them. */
	if (cache.size + size > limit)
	{
		empty_cache();
		return false;
	}
	keep(memory, entries, tables, written, snapshot);
	cache.size += size;
	return true;
}
