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
#include "catalog/pg_amop.h"
#include "catalog/pg_class.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/execnodes.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "utils/catcache.h"
#include "utils/formatting.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "planner/query_info.h"
#include "util/oid_list.h"

typedef struct QueryWalk
{
	QueryInfo info;
	const char *sql;
	bool mutable; /* something but its tables can change the rows */
} QueryWalk;

static bool walk_node(Node *node, QueryWalk *walk);
static void note_type(QueryWalk *walk, Oid type, bool is_input);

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

/* A domain's checks run wherever a value is made of that type. */
static void
note_domain(QueryWalk *walk, Oid type)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis domain", ALLOCSET_SMALL_SIZES);
	DomainConstraintRef *domain = MemoryContextAlloc(memory, sizeof(DomainConstraintRef));
	ListCell *cell;

	InitDomainConstraintRef(type, domain, memory, false);
	foreach(cell, domain->constraints)
		walk_node((Node *) ((DomainConstraintState *) lfirst(cell))->check_expr, walk);
	MemoryContextDelete(memory);
}

static void
note_conversion(QueryWalk *walk, Oid function)
{
	walk->mutable |=
		function >= FirstGenbkiObjectId && func_volatile(function) != PROVOLATILE_IMMUTABLE;
}

static void
note_row_type(QueryWalk *walk, Oid type, bool is_input)
{
	TupleDesc columns = lookup_rowtype_tupdesc_copy(type, -1);

	for (int i = 0; i < columns->natts; i++)
		if (!TupleDescAttr(columns, i)->attisdropped)
			note_type(walk, TupleDescAttr(columns, i)->atttypid, is_input);
	FreeTupleDesc(columns);
}

/* The code that reads a value from text, or writes one into a document, is not in the query. */
static void
note_type(QueryWalk *walk, Oid type, bool is_input)
{
	char kind = type < FirstGenbkiObjectId ? TYPTYPE_PSEUDO : get_typtype(type);
	Oid function;
	Oid parameter;
	bool is_varlena;

	check_stack_depth();
	walk->mutable |= type == RECORDOID || type == RECORDARRAYOID;
	if (kind == TYPTYPE_PSEUDO)
		return;
	if (kind == TYPTYPE_DOMAIN && is_input)
		note_domain(walk, type);

	if (kind == TYPTYPE_DOMAIN)
		note_type(walk, getBaseType(type), is_input);
	else if (kind == TYPTYPE_COMPOSITE)
		note_row_type(walk, type, is_input);
	else if (kind == TYPTYPE_RANGE)
		note_type(walk, get_range_subtype(type), is_input);
	else if (kind == TYPTYPE_MULTIRANGE)
		note_type(walk, get_multirange_range(type), is_input);
	else if (type_is_array(type))
		note_type(walk, get_element_type(type), is_input);

	if (is_input)
		getTypeInputInfo(type, &function, &parameter);
	else
		getTypeOutputInfo(type, &function, &is_varlena);
	note_conversion(walk, function);
	if (!is_input &&
		find_coercion_pathway(JSONOID, type, COERCION_EXPLICIT, &function) == COERCION_PATH_FUNC)
		note_conversion(walk, function);
}

/* Whether an extension's index can order by it, which may answer approximately if it is chosen. */
static bool
orders_extension_index(Oid operator_oid)
{
	CatCList *uses = SearchSysCacheList1(AMOPOPID, ObjectIdGetDatum(operator_oid));
	bool found = false;

	for (int i = 0; i < uses->n_members; i++)
	{
		Form_pg_amop use = (Form_pg_amop) GETSTRUCT(&uses->members[i]->tuple);

		found |= use->amoppurpose == AMOP_ORDER && use->amopmethod >= FirstGenbkiObjectId;
	}
	ReleaseSysCacheList(uses);
	return found;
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
		walk->info.is_transient |= strstr(literal, clock_words[i]) != NULL;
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
			if (((Const *) node)->location >= 0 && !((Const *) node)->constisnull)
				note_type(walk, ((Const *) node)->consttype, true);
			break;
		case T_Param:
			if (((Param *) node)->paramkind == PARAM_EXTERN)
				note_type(walk, ((Param *) node)->paramtype, true);
			break;
		case T_CoerceToDomain:
			note_domain(walk, ((CoerceToDomain *) node)->resulttype);
			break;
		case T_OpExpr:
			walk->mutable |= orders_extension_index(((OpExpr *) node)->opno);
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

/* Catalogs, sequences, foreign tables and an extension's storage change behind a snapshot's back.
 */
static bool
obeys_snapshots(Oid table)
{
	HeapTuple tuple = SearchSysCache1(RELOID, ObjectIdGetDatum(table));
	Form_pg_class class;
	bool obeys;

	if (!HeapTupleIsValid(tuple))
		return false;
	class = (Form_pg_class) GETSTRUCT(tuple);
	obeys = !IsCatalogRelationOid(table) && class->relam < FirstGenbkiObjectId &&
			(class->relkind == RELKIND_RELATION || class->relkind == RELKIND_PARTITIONED_TABLE ||
			 class->relkind == RELKIND_VIEW || class->relkind == RELKIND_MATVIEW);
	ReleaseSysCache(tuple);
	return obeys;
}

/* Whether a partition that is being detached is read depends on the snapshot of the planner. */
static List *
list_descendants(const QueryInfo *info, bool *has_detached)
{
	List *tables = list_copy(info->inherited);

	for (int i = 0; i < list_length(tables); i++)
	{
		List *children = find_inheritance_children_extended(list_nth_oid(tables, i), false, NoLock,
															has_detached, NULL);

		/* With multiple inheritance a child is met once for each parent. */
		CHECK_FOR_INTERRUPTS();
		tables = get_rel_relkind(list_nth_oid(tables, i)) == RELKIND_PARTITIONED_TABLE
					 ? list_concat(tables, children)
					 : list_concat_unique_oid(tables, children);
	}
	return tables;
}

/* Takes the place of "descendants". */
static List *
list_tables(const QueryInfo *info, List *descendants)
{
	List *tables = list_concat(descendants, info->named_tables);
	ListCell *cell;

	foreach(cell, info->named_tables)
		if (get_rel_relispartition(lfirst_oid(cell)))
			tables = list_concat(tables, get_partition_ancestors(lfirst_oid(cell)));
	return oid_list_sort(tables);
}

bool
query_info_tables_are_current(const QueryInfo *info)
{
	bool has_detached = false;

	return !info->cacheable ||
		   (equal(info->tables, list_tables(info, list_descendants(info, &has_detached))) &&
			!has_detached);
}

/* For a select that only reads. */
static void
note_tables(QueryWalk *walk, const Query *select)
{
	QueryInfo *info = &walk->info;
	List *descendants = list_descendants(info, &info->is_transient);
	ListCell *cell;

	info->npartitions = list_length(descendants) - list_length(info->inherited);
	foreach(cell, select->targetList)
		if (!((TargetEntry *) lfirst(cell))->resjunk)
			note_type(walk, exprType((Node *) ((TargetEntry *) lfirst(cell))->expr), false);
	if (walk->mutable)
		return;

	foreach(cell, info->relations)
		info->named_tables = lappend_oid(info->named_tables, ((UsedRelation *) lfirst(cell))->oid);
	info->named_tables = oid_list_sort(info->named_tables);
	info->tables = list_tables(info, descendants);
	foreach(cell, info->tables)
		walk->mutable |= !obeys_snapshots(lfirst_oid(cell));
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
	if (info->read_only)
		note_tables(&walk, linitial(queries));
	info->cacheable = info->read_only && !walk.mutable && !info->is_transient;
	return walk.info;
}
