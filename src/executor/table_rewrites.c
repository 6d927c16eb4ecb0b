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
#include "catalog/partition.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "miscadmin.h"
#include "storage/lock.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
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

/* Copies of the rows of a catalog whose OID column has a value.  A NULL snapshot means now. */
static List *
read_catalog(Oid catalog, Oid index, AttrNumber column, Oid value, Snapshot snapshot)
{
	Relation relation = table_open(catalog, AccessShareLock);
	List *rows = NIL;
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple row;

	ScanKeyInit(&key, column, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(value));
	scan = systable_beginscan(relation, index, true, snapshot, 1, &key);
	while ((row = systable_getnext(scan)) != NULL)
		rows = lappend(rows, heap_copytuple(row));
	systable_endscan(scan);
	table_close(relation, AccessShareLock);
	return rows;
}

static List *
children_of(Oid parent, Snapshot snapshot)
{
	List *rows = read_catalog(InheritsRelationId, InheritsParentIndexId, Anum_pg_inherits_inhparent,
							  parent, snapshot);
	List *children = NIL;
	ListCell *cell;

	foreach(cell, rows)
	{
		Form_pg_inherits row = (Form_pg_inherits) GETSTRUCT((HeapTuple) lfirst(cell));

		if (!row->inhdetachpending)
			children = lappend_oid(children, row->inhrelid);
	}
	list_free_deep(rows);
	return children;
}

/* A new partition is only empty for an old snapshot, unless it took rows from another. */
static bool
may_have_moved_rows(Oid parent, Snapshot snapshot)
{
	List *before = children_of(parent, snapshot);
	List *now = children_of(parent, NULL);

	return list_difference_oid(before, now) != NIL ||
		   (list_length(now) > list_length(before) &&
			OidIsValid(get_default_partition_oid(parent)));
}

static bool
has_other_definition(HeapTuple row, Snapshot snapshot)
{
	Form_pg_class now = (Form_pg_class) GETSTRUCT(row);
	List *old =
		read_catalog(RelationRelationId, ClassOidIndexId, Anum_pg_class_oid, now->oid, snapshot);
	Form_pg_class before = old ? (Form_pg_class) GETSTRUCT((HeapTuple) linitial(old)) : NULL;

	if (before == NULL)
		return !now->relispartition;
	if (now->relkind == RELKIND_VIEW)
		return !ItemPointerEquals(&row->t_self, &((HeapTuple) linitial(old))->t_self);
	return before->relfilenode != now->relfilenode || before->relnatts != now->relnatts ||
		   before->relnamespace != now->relnamespace ||
		   strcmp(NameStr(before->relname), NameStr(now->relname)) != 0;
}

/* "row" is the current one of pg_class. */
static void
compare_relation(RewriteWatch *watch, HeapTuple row, Snapshot snapshot)
{
	Form_pg_class class = (Form_pg_class) GETSTRUCT(row);
	bool is_recent = !TransactionIdPrecedes(HeapTupleHeaderGetXmin(row->t_data), snapshot->xmin);

	CHECK_FOR_INTERRUPTS();
	if (class->relkind != RELKIND_RELATION && class->relkind != RELKIND_PARTITIONED_TABLE &&
		class->relkind != RELKIND_MATVIEW && class->relkind != RELKIND_VIEW)
		return;
	if ((is_recent && has_other_definition(row, snapshot)) ||
		(class->relhassubclass && may_have_moved_rows(class->oid, snapshot)))
	{
		MemoryContext caller = MemoryContextSwitchTo(watch->memory);

		watch->rewritten = list_append_unique_oid(watch->rewritten, class->oid);
		MemoryContextSwitchTo(caller);
	}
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
is_locked_for_reading(Oid relation)
{
	LOCKTAG tag;

	SET_LOCKTAG_RELATION(tag, MyDatabaseId, relation);
	return holds_lock(&tag, AccessShareLock);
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

		if (!is_locked_for_reading(relation))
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
		if (is_locked_for_reading(lfirst_oid(cell)) &&
			!list_member_oid(watch->locked, lfirst_oid(cell)))
			return lfirst_oid(cell);
	return InvalidOid;
}
