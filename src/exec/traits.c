/*
 * traits.c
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

#include "exec/traits.h"

typedef struct Survey
{
	Traits traits;
	const char *sql;
	bool mutable; /* something but its tables can change the rows */
} Survey;

static bool
note_function(Oid function, void *context)
{
	Survey *survey = context;
	char volatility = func_volatile(function);

	survey->mutable |= volatility != PROVOLATILE_IMMUTABLE;
	survey->traits.is_volatile |= volatility == PROVOLATILE_VOLATILE;
	return false;
}

/* CREATE AGGREGATE marks every aggregate immutable, whatever it is made of. */
static void
note_aggregate(Survey *survey, Oid function)
{
	HeapTuple tuple = SearchSysCache1(AGGFNOID, ObjectIdGetDatum(function));
	Form_pg_aggregate aggregate;

	if (!HeapTupleIsValid(tuple))
		return;
	aggregate = (Form_pg_aggregate) GETSTRUCT(tuple);
	note_function(aggregate->aggtransfn, survey);
	if (OidIsValid(aggregate->aggfinalfn))
		note_function(aggregate->aggfinalfn, survey);
	ReleaseSysCache(tuple);
}

static void
note_relation(Survey *survey, const RangeTblEntry *entry)
{
	UsedRelation *used;
	ListCell *cell;

	survey->mutable |= entry->tablesample != NULL;
	if (entry->inh)
		survey->traits.inherited = list_append_unique_oid(survey->traits.inherited, entry->relid);
	foreach(cell, survey->traits.relations)
	{
		used = lfirst(cell);
		if (used->oid == entry->relid && used->lock == entry->rellockmode)
			return;
	}
	used = palloc(sizeof(UsedRelation));
	*used = (UsedRelation){entry->relid, entry->rellockmode, RelationIsVisible(entry->relid)};
	survey->traits.relations = lappend(survey->traits.relations, used);
}

bool
traits_type_holds_times(Oid type)
{
	Oid element = get_base_element_type(type);
	char category;
	bool preferred;

	get_type_category_preferred(OidIsValid(element) ? element : type, &category, &preferred);
	return category == TYPCATEGORY_DATETIME || category == TYPCATEGORY_RANGE ||
		   category == TYPCATEGORY_COMPOSITE;
}

static void
note_constant(Survey *survey, const Const *constant)
{
	static const char *const clock_words[] = {"now", "today", "tomorrow", "yesterday"};
	const char *literal;

	if (constant->location < 0 || constant->constisnull ||
		!traits_type_holds_times(constant->consttype))
		return;

	/* The words are looked for up to the end of the first quotes after where it begins. */
	literal = survey->sql + strnlen(survey->sql, constant->location);
	literal += strcspn(literal, "'$");
	literal += strspn(literal, "'$");
	literal = asc_tolower(literal, strcspn(literal, "'"));
	for (int i = 0; i < lengthof(clock_words); i++)
		survey->traits.has_clock_literal |= strstr(literal, clock_words[i]) != NULL;
}

static bool
survey_node(Node *node, Survey *survey)
{
	if (node == NULL)
		return false;

	check_functions_in_node(node, note_function, survey);
	switch (nodeTag(node))
	{
		case T_Query:
			survey->traits.read_only &=
				((Query *) node)->commandType == CMD_SELECT && ((Query *) node)->rowMarks == NIL;
			survey->traits.writes |= ((Query *) node)->commandType != CMD_SELECT;
			survey->traits.row_security |= ((Query *) node)->hasRowSecurity;
			return query_tree_walker((Query *) node, survey_node, survey, QTW_EXAMINE_RTES_BEFORE);
		case T_RangeTblEntry:
			if (OidIsValid(((RangeTblEntry *) node)->relid) &&
				((RangeTblEntry *) node)->rellockmode != NoLock)
				note_relation(survey, (RangeTblEntry *) node);
			return false;
		case T_Aggref:
			note_aggregate(survey, ((Aggref *) node)->aggfnoid);
			break;
		case T_WindowFunc:
			note_aggregate(survey, ((WindowFunc *) node)->winfnoid);
			break;
		case T_Const:
			note_constant(survey, (Const *) node);
			break;
		case T_Var:
			/* xmax and its like change without a commit. */
			survey->mutable |=
				((Var *) node)->varattno < 0 && ((Var *) node)->varattno != TableOidAttributeNumber;
			break;
		case T_SQLValueFunction:
		case T_CurrentOfExpr:
		case T_XmlExpr:
			survey->mutable = true;
			break;
		case T_NextValueExpr:
			survey->mutable = survey->traits.is_volatile = true;
			break;
		default:
			break;
	}
	return expression_tree_walker(node, survey_node, survey);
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
list_tables(const Traits *traits)
{
	List *tables = NIL;
	ListCell *cell;

	foreach(cell, traits->relations)
	{
		Oid table = ((UsedRelation *) lfirst(cell))->oid;

		tables = lappend_oid(tables, table);
		if (get_rel_relispartition(table))
			tables = list_concat(tables, get_partition_ancestors(table));
	}
	foreach(cell, traits->inherited)
		tables = list_concat(tables, find_all_inheritors(lfirst_oid(cell), NoLock, NULL));
	list_sort(tables, list_oid_cmp);
	list_deduplicate_oid(tables);
	return tables;
}

bool
traits_tables_are_current(const Traits *traits)
{
	return !traits->cacheable || equal(traits->tables, list_tables(traits));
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

Traits
traits_of(List *queries, const char *sql)
{
	Survey survey = {.traits = {.command = CMD_NOTHING, .read_only = list_length(queries) == 1},
					 .sql = sql};
	Traits *traits = &survey.traits;
	ListCell *cell;

	foreach(cell, queries)
	{
		Query *query = lfirst(cell);

		if (query->canSetTag)
			traits->command = query->commandType;
		if (query->canSetTag && query->resultRelation > 0)
			traits->target =
				((RangeTblEntry *) list_nth(query->rtable, query->resultRelation - 1))->relid;
		survey_node((Node *) query, &survey);
	}

	/* Rows that were locked may have changed since they were sorted. */
	if (traits->read_only)
		traits->sorted_by = sorted_columns(linitial(queries));
	if (traits->read_only && !survey.mutable)
		traits->tables = list_tables(traits);
	foreach(cell, traits->tables)
		survey.mutable |= !obeys_snapshots(lfirst_oid(cell));
	traits->cacheable = traits->read_only && !survey.mutable && !traits->has_clock_literal;
	return survey.traits;
}
