/*
 * query_info.c
 *	  Walks an analysed command.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/sysattr.h"
#include "catalog/catalog.h"
#include "catalog/namespace.h"
#include "catalog/partition.h"
#include "catalog/pg_aggregate.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/formatting.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "executor/query_info.h"

typedef struct QueryWalk
{
	QueryInfo info;
	const char *sql;
	bool mutable; /* something but its tables can change the rows */
} QueryWalk;

static bool
note_function(Oid function, void *context)
{
	QueryWalk *walk = context;
	char volatility = func_volatile(function);

	walk->mutable |= volatility != PROVOLATILE_IMMUTABLE;
	walk->info.is_volatile |= volatility == PROVOLATILE_VOLATILE;
	return false;
}

/* CREATE AGGREGATE marks every aggregate immutable, whatever it is made of. */
static void
note_aggregate(QueryWalk *walk, Oid function)
{
	HeapTuple tuple = SearchSysCache1(AGGFNOID, ObjectIdGetDatum(function));
	Form_pg_aggregate aggregate;

	if (!HeapTupleIsValid(tuple))
		return;
	aggregate = (Form_pg_aggregate) GETSTRUCT(tuple);
	note_function(aggregate->aggtransfn, walk);
	if (OidIsValid(aggregate->aggfinalfn))
		note_function(aggregate->aggfinalfn, walk);
	ReleaseSysCache(tuple);
}

static void
note_relation(QueryWalk *walk, const RangeTblEntry *entry)
{
	UsedRelation *used;
	ListCell *cell;

	walk->mutable |= entry->tablesample != NULL;
	if (entry->inh)
		walk->info.inherited = list_append_unique_oid(walk->info.inherited, entry->relid);
	foreach(cell, walk->info.relations)
	{
		used = lfirst(cell);
		if (used->oid == entry->relid && used->lock == entry->rellockmode)
			return;
	}
	used = palloc(sizeof(UsedRelation));
	*used = (UsedRelation){entry->relid, entry->rellockmode, RelationIsVisible(entry->relid)};
	walk->info.relations = lappend(walk->info.relations, used);
}

bool
query_info_type_holds_times(Oid type)
{
	Oid element = get_base_element_type(type);
	char category;
	bool preferred;

	get_type_category_preferred(OidIsValid(element) ? element : type, &category, &preferred);
	return category == TYPCATEGORY_DATETIME || category == TYPCATEGORY_RANGE ||
		   category == TYPCATEGORY_COMPOSITE;
}

static void
note_constant(QueryWalk *walk, const Const *constant)
{
	static const char *const clock_words[] = {"now", "today", "tomorrow", "yesterday"};
	const char *literal;

	if (constant->location < 0 || constant->constisnull ||
		!query_info_type_holds_times(constant->consttype))
		return;

	/* The words are looked for up to the end of the first quotes after where it begins. */
	literal = walk->sql + strnlen(walk->sql, constant->location);
	literal += strcspn(literal, "'$");
	literal += strspn(literal, "'$");
	literal = asc_tolower(literal, strcspn(literal, "'"));
	for (int i = 0; i < lengthof(clock_words); i++)
		walk->info.has_clock_literal |= strstr(literal, clock_words[i]) != NULL;
}

static bool
walk_node(Node *node, QueryWalk *walk)
{
	if (node == NULL)
		return false;

	check_functions_in_node(node, note_function, walk);
	switch (nodeTag(node))
	{
		case T_Query:
			walk->info.read_only &=
				((Query *) node)->commandType == CMD_SELECT && ((Query *) node)->rowMarks == NIL;
			walk->info.writes |= ((Query *) node)->commandType != CMD_SELECT;
			walk->info.row_security |= ((Query *) node)->hasRowSecurity;
			return query_tree_walker((Query *) node, walk_node, walk, QTW_EXAMINE_RTES_BEFORE);
		case T_RangeTblEntry:
			if (OidIsValid(((RangeTblEntry *) node)->relid) &&
				((RangeTblEntry *) node)->rellockmode != NoLock)
				note_relation(walk, (RangeTblEntry *) node);
			return false;
		case T_Aggref:
			note_aggregate(walk, ((Aggref *) node)->aggfnoid);
			break;
		case T_WindowFunc:
			note_aggregate(walk, ((WindowFunc *) node)->winfnoid);
			break;
		case T_Const:
			note_constant(walk, (Const *) node);
			break;
		case T_Var:
			/* xmax and its like change without a commit. */
			walk->mutable |=
				((Var *) node)->varattno < 0 && ((Var *) node)->varattno != TableOidAttributeNumber;
			break;
		case T_SQLValueFunction:
		case T_CurrentOfExpr:
		case T_XmlExpr:
			walk->mutable = true;
			break;
		case T_NextValueExpr:
			walk->mutable = walk->info.is_volatile = true;
			break;
		default:
			break;
	}
	return expression_tree_walker(node, walk_node, walk);
}

/* Catalogs, sequences and foreign tables change behind a snapshot's back. */
static bool
obeys_snapshots(Oid table)
{
	char kind = get_rel_relkind(table);

	return !IsCatalogRelationOid(table) &&
		   (kind == RELKIND_RELATION || kind == RELKIND_PARTITIONED_TABLE || kind == RELKIND_VIEW ||
			kind == RELKIND_MATVIEW);
}

static List *
list_tables(const QueryInfo *info)
{
	List *tables = NIL;
	ListCell *cell;

	foreach(cell, info->relations)
	{
		Oid table = ((UsedRelation *) lfirst(cell))->oid;

		tables = lappend_oid(tables, table);
		if (get_rel_relispartition(table))
			tables = list_concat(tables, get_partition_ancestors(table));
	}
	foreach(cell, info->inherited)
		tables = list_concat(tables, find_all_inheritors(lfirst_oid(cell), NoLock, NULL));
	list_sort(tables, list_oid_cmp);
	list_deduplicate_oid(tables);
	return tables;
}

bool
query_info_tables_are_current(const QueryInfo *info)
{
	return !info->cacheable || equal(info->tables, list_tables(info));
}

static bool
sorts_by_bytes(const SortGroupClause *clause, const TargetEntry *column)
{
	Oid type = exprType((Node *) column->expr);
	Oid collation = exprCollation((Node *) column->expr);

	if (type == VARCHAROID)
		type = TEXTOID;
	if (column->resjunk || clause->eqop != lookup_type_cache(type, TYPECACHE_EQ_OPR)->eq_opr)
		return false;
	if (type == TEXTOID)
		return OidIsValid(collation) && get_collation_isdeterministic(collation);
	return type == INT2OID || type == INT4OID || type == INT8OID || type == UUIDOID ||
		   type == DATEOID || type == TIMESTAMPOID || type == TIMESTAMPTZOID;
}

static List *
sorted_columns(const Query *query)
{
	List *columns = NIL;
	ListCell *cell;

	foreach(cell, query->sortClause)
	{
		const TargetEntry *column = get_sortgroupclause_tle(lfirst(cell), query->targetList);

		if (!sorts_by_bytes(lfirst(cell), column))
			break;
		columns = lappend_int(columns, column->resno - 1);
	}
	return columns;
}

QueryInfo
query_info_of(List *queries, const char *sql)
{
	QueryWalk walk = {.info = {.command = CMD_NOTHING, .read_only = list_length(queries) == 1},
					  .sql = sql};
	QueryInfo *info = &walk.info;
	ListCell *cell;

	foreach(cell, queries)
	{
		Query *query = lfirst(cell);

		if (query->canSetTag)
			info->command = query->commandType;
		if (query->canSetTag && query->resultRelation > 0)
			info->target =
				((RangeTblEntry *) list_nth(query->rtable, query->resultRelation - 1))->relid;
		walk_node((Node *) query, &walk);
	}

	/* Rows that were locked may have changed since they were sorted. */
	if (info->read_only)
		info->sorted_by = sorted_columns(linitial(queries));
	if (info->read_only && !walk.mutable)
		info->tables = list_tables(info);
	foreach(cell, info->tables)
		walk.mutable |= !obeys_snapshots(lfirst_oid(cell));
	info->cacheable = info->read_only && !walk.mutable && !info->has_clock_literal;
	return walk.info;
}
