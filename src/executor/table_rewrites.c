/*
 * table_rewrites.c
 *	  Compares the catalogs under a snapshot with the catalogs of now.
 *
 * A rewrite sends a relcache invalidation before it releases its lock, so whoever has locked the
 * table has heard of it.  Only the tables that we have heard of are compared, which costs a call
 * nothing as long as there is no DDL.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/catalog.h"
#include "catalog/partition.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_rewrite.h"
#include "miscadmin.h"
#include "storage/lock.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

#include "compat.h"
#include "executor/table_rewrites.h"

#define REMEMBERED_INVALIDATIONS 1024

/* A ring of the latest. */
static Oid invalidated[REMEMBERED_INVALIDATIONS];
static uint64 ninvalidations;

static void
on_relation_change(Datum arg, Oid relation)
{
	/* A message for all relations counts as more than the ring holds. */
	if (!OidIsValid(relation))
		ninvalidations += REMEMBERED_INVALIDATIONS;
	invalidated[ninvalidations++ % REMEMBERED_INVALIDATIONS] = relation;
}

void
rewrites_watch(RewriteWatch *watch)
{
	static bool listening;

	if (unlikely(!listening))
		CacheRegisterRelcacheCallback(on_relation_change, (Datum) 0);
	listening = true;
	*watch = (RewriteWatch){watch->memory, ninvalidations};
}

/* The rows of a catalog that belong to one relation. */
typedef struct CatalogKey
{
	Oid catalog;
	Oid index;
	AttrNumber column;
} CatalogKey;

static const CatalogKey class_rows = {RelationRelationId, ClassOidIndexId, Anum_pg_class_oid};
static const CatalogKey column_rows = {AttributeRelationId, AttributeRelidNumIndexId,
									   Anum_pg_attribute_attrelid};
static const CatalogKey child_rows = {InheritsRelationId, InheritsParentIndexId,
									  Anum_pg_inherits_inhparent};
static const CatalogKey rule_rows = {RewriteRelationId, RewriteRelRulenameIndexId,
									 Anum_pg_rewrite_ev_class};

/* Copies, in the order of the index.  A NULL snapshot means now. */
static List *
read_rows(CatalogKey key, Oid relation, Snapshot snapshot)
{
	Relation catalog = table_open(key.catalog, AccessShareLock);
	List *rows = NIL;
	ScanKeyData scan_key;
	SysScanDesc scan;
	HeapTuple row;

	ScanKeyInit(&scan_key, key.column, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(relation));
	scan = systable_beginscan(catalog, key.index, true, snapshot, 1, &scan_key);
	while ((row = systable_getnext(scan)) != NULL)
		rows = lappend(rows, heap_copytuple(row));
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return rows;
}

/* Whether one of the rows has been deleted or updated since.  Both lists are in the same order. */
static bool
lost_a_row(List *before, List *now)
{
	int kept = 0;
	ListCell *cell;

	foreach(cell, now)
		kept += kept < list_length(before) &&
				ItemPointerEquals(&((HeapTuple) lfirst(cell))->t_self,
								  &((HeapTuple) list_nth(before, kept))->t_self);
	return kept < list_length(before);
}

/* A new partition is only empty for an old snapshot, unless it took rows from another. */
static bool
may_have_moved_rows(Oid parent, Snapshot snapshot)
{
	List *before = read_rows(child_rows, parent, snapshot);
	List *now = read_rows(child_rows, parent, NULL);

	return lost_a_row(before, now) || (list_length(now) > list_length(before) &&
									   OidIsValid(get_default_partition_oid(parent)));
}

/* A dropped column has a new name too. */
static bool
has_other_columns(Oid relation, Snapshot snapshot)
{
	List *before = read_rows(column_rows, relation, snapshot);
	List *now = read_rows(column_rows, relation, NULL);
	ListCell *old;
	ListCell *new;

	forboth(old, before, new, now)
		if (strcmp(NameStr(((Form_pg_attribute) GETSTRUCT((HeapTuple) lfirst(old)))->attname),
				   NameStr(((Form_pg_attribute) GETSTRUCT((HeapTuple) lfirst(new)))->attname)) != 0)
			return true;
	return list_length(before) != list_length(now);
}

static bool
is_rewritten(Form_pg_class now, Snapshot snapshot)
{
	List *old = read_rows(class_rows, now->oid, snapshot);
	Form_pg_class before = old ? (Form_pg_class) GETSTRUCT((HeapTuple) linitial(old)) : NULL;

	/* For a new partition, its parent has the answer. */
	if (before == NULL)
		return !now->relispartition;
	return before->relfilenode != now->relfilenode || before->relnamespace != now->relnamespace ||
		   strcmp(NameStr(before->relname), NameStr(now->relname)) != 0 ||
		   has_other_columns(now->oid, snapshot) ||
		   (before->relhassubclass && may_have_moved_rows(now->oid, snapshot)) ||
		   (now->relkind == RELKIND_VIEW && lost_a_row(read_rows(rule_rows, now->oid, snapshot),
													   read_rows(rule_rows, now->oid, NULL)));
}

/* "row" is the current one of pg_class. */
static void
compare_relation(RewriteWatch *watch, HeapTuple row, Snapshot snapshot)
{
	Form_pg_class class = (Form_pg_class) GETSTRUCT(row);
	MemoryContext memory;
	MemoryContext caller;
	bool rewritten;

	CHECK_FOR_INTERRUPTS();
	if (IsCatalogRelationOid(class->oid) ||
		(class->relkind != RELKIND_RELATION && class->relkind != RELKIND_PARTITIONED_TABLE &&
		 class->relkind != RELKIND_MATVIEW && class->relkind != RELKIND_VIEW))
		return;
	memory = AllocSetContextCreate(watch->memory, "pgbatis catalog rows", ALLOCSET_DEFAULT_SIZES);
	caller = MemoryContextSwitchTo(memory);
	rewritten = is_rewritten(class, snapshot);
	MemoryContextSwitchTo(watch->memory);
	if (rewritten)
		watch->rewritten = list_append_unique_oid(watch->rewritten, class->oid);
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(memory);
}

static void
compare_all_relations(RewriteWatch *watch, Snapshot snapshot)
{
	Relation classes = table_open(RelationRelationId, AccessShareLock);
	SysScanDesc scan = systable_beginscan(classes, InvalidOid, false, NULL, 0, NULL);
	HeapTuple row;

	while ((row = systable_getnext(scan)) != NULL)
		compare_relation(watch, row, snapshot);
	systable_endscan(scan);
	table_close(classes, AccessShareLock);
}

/* Reading the catalogs takes in further messages, which wait for the next time. */
static void
catch_up(RewriteWatch *watch, Snapshot snapshot)
{
	uint64 count = ninvalidations - watch->ninvalidations;
	List *relations = NIL;
	ListCell *cell;

	if (likely(count == 0))
		return;
	watch->ninvalidations = ninvalidations;
	if (count > REMEMBERED_INVALIDATIONS)
	{
		compare_all_relations(watch, snapshot);
		return;
	}

	for (uint64 i = ninvalidations - count; i < ninvalidations; i++)
		relations = list_append_unique_oid(relations, invalidated[i % REMEMBERED_INVALIDATIONS]);
	foreach(cell, relations)
	{
		HeapTuple row = SearchSysCacheCopy1(RELOID, ObjectIdGetDatum(lfirst_oid(cell)));

		if (row != NULL)
			compare_relation(watch, row, snapshot);
	}
}

static bool
is_locked(Oid relation, LOCKMODE mode)
{
	LOCKTAG tag;

	SET_LOCKTAG_RELATION(tag, MyDatabaseId, relation);
	return holds_lock(&tag, mode);
}

Oid
rewrites_among(RewriteWatch *watch, Snapshot snapshot, List *relations)
{
	ListCell *cell;

	catch_up(watch, snapshot);
	foreach(cell, watch->rewritten)
	{
		Oid relation = lfirst_oid(cell);
		MemoryContext caller;

		if (!is_locked(relation, AccessShareLock))
			continue;
		if (list_member_oid(relations, relation))
			return relation;

		/* Whoever reads a stream may use other tables between its rows. */
		caller = MemoryContextSwitchTo(watch->memory);
		watch->locked = list_append_unique_oid(watch->locked, relation);
		MemoryContextSwitchTo(caller);
	}
	return InvalidOid;
}

Oid
rewrites_newly_locked(RewriteWatch *watch, Snapshot snapshot)
{
	ListCell *cell;

	catch_up(watch, snapshot);
	foreach(cell, watch->rewritten)
		if (is_locked(lfirst_oid(cell), AccessShareLock) &&
			!list_member_oid(watch->locked, lfirst_oid(cell)))
			return lfirst_oid(cell);
	return InvalidOid;
}

bool
rewrite_is_own(Oid table)
{
	return is_locked(table, AccessExclusiveLock);
}
