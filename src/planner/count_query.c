/*
 * count_query.c
 *	  Drops the order, the other columns, and the joins that only bring children.
 *
 * A left join gives each row of its left side at least once.  So if nothing else reads its right
 * side, the rows have the same set of keys without it.  Its tables stay in the range table, and
 * their privileges are checked as before.  Those of a view or subquery would not be, so such a side
 * stays and is joined ON false.
 */
#include "postgres.h"

#include "catalog/pg_aggregate.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_oper.h"
#include "parser/parsetree.h"
#include "utils/fmgroids.h"

#include "planner/count_query.h"
#include "planner/sort_order.h"
#include "planner/unique_keys.h"

typedef struct JoinRemoval
{
	Query *query;
	Bitmapset *needed; /* range table indexes */
	bool needs_all;	   /* something is read in a way that we do not follow */
} JoinRemoval;

static void
note_columns(JoinRemoval *removal, Node *node)
{
	ListCell *cell;

	foreach(cell, pull_vars_of_level(node, 0))
	{
		int relation = ((Var *) lfirst(cell))->varno;

		removal->needed = bms_add_member(removal->needed, relation);
		removal->needs_all |= rt_fetch(relation, removal->query->rtable)->rtekind == RTE_JOIN;
	}
}

static void
note_lateral_references(JoinRemoval *removal)
{
	ListCell *cell;

	foreach(cell, removal->query->rtable)
	{
		const RangeTblEntry *entry = lfirst(cell);

		if (entry->lateral && entry->rtekind == RTE_SUBQUERY)
			note_columns(removal, (Node *) list_make1(entry->subquery));
		else if (entry->lateral && entry->rtekind == RTE_FUNCTION)
			note_columns(removal, (Node *) entry->functions);
		else
			removal->needs_all |= entry->lateral;
	}
}

static bool
is_needed(const JoinRemoval *removal, const Node *node)
{
	check_stack_depth();
	if (IsA(node, RangeTblRef))
		return removal->needs_all ||
			   bms_is_member(((RangeTblRef *) node)->rtindex, removal->needed);
	return is_needed(removal, ((JoinExpr *) node)->larg) ||
		   is_needed(removal, ((JoinExpr *) node)->rarg);
}

static bool
has_only_tables(const Query *query, const Node *node)
{
	check_stack_depth();
	if (IsA(node, RangeTblRef))
		return rt_fetch(((RangeTblRef *) node)->rtindex, query->rtable)->rtekind == RTE_RELATION;
	return has_only_tables(query, ((JoinExpr *) node)->larg) &&
		   has_only_tables(query, ((JoinExpr *) node)->rarg);
}

/* The planner expects an outer join in the FROM clause for each that the range table has. */
static void
forget_join(Query *query, const JoinExpr *join)
{
	RangeTblEntry *entry = rt_fetch(join->rtindex, query->rtable);

	entry->jointype = JOIN_INNER;
	entry->joinaliasvars = NIL;
}

static void
forget_joins(Query *query, const Node *node)
{
	check_stack_depth();
	if (!IsA(node, JoinExpr))
		return;
	forget_join(query, (JoinExpr *) node);
	forget_joins(query, ((JoinExpr *) node)->larg);
	forget_joins(query, ((JoinExpr *) node)->rarg);
}

/* From the last join to the first, since a later one may read an earlier. */
static Node *
remove_joins(JoinRemoval *removal, Node *node)
{
	JoinExpr *join = (JoinExpr *) node;

	check_stack_depth();
	if (!IsA(node, JoinExpr) || (join->jointype != JOIN_LEFT && join->jointype != JOIN_INNER))
		return node;
	if (join->jointype == JOIN_LEFT && !is_needed(removal, join->rarg))
	{
		if (!has_only_tables(removal->query, join->rarg))
		{
			join->quals = makeBoolConst(false, false);
			join->larg = remove_joins(removal, join->larg);
			return node;
		}
		forget_join(removal->query, join);
		forget_joins(removal->query, join->rarg);
		return remove_joins(removal, join->larg);
	}
	note_columns(removal, join->quals);
	join->larg = remove_joins(removal, join->larg);
	return node;
}

static void
remove_child_joins(Query *query, List *keys)
{
	JoinRemoval removal = {query};
	ListCell *cell;

	note_columns(&removal, (Node *) keys);
	note_columns(&removal, query->jointree->quals);
	note_lateral_references(&removal);
	foreach(cell, query->jointree->fromlist)
		lfirst(cell) = remove_joins(&removal, lfirst(cell));
}

static Query *
select_count(Query *query)
{
	Aggref *count = makeNode(Aggref);

	count->aggfnoid = F_COUNT_;
	count->aggtype = INT8OID;
	count->aggstar = true;
	count->aggkind = AGGKIND_NORMAL;
	count->aggsplit = AGGSPLIT_SIMPLE;
	count->aggno = count->aggtransno = count->location = -1;
	query->targetList = list_make1(makeTargetEntry((Expr *) count, 1, pstrdup("count"), false));
	query->hasAggs = true;
	return query;
}

static Query *
select_distinct(Query *query, List *keys)
{
	ListCell *cell;

	query->targetList = NIL;
	foreach(cell, keys)
	{
		AttrNumber number = (AttrNumber) (foreach_current_index(cell) + 1);
		TargetEntry *column = makeTargetEntry(lfirst(cell), number, pstrdup("key"), false);
		SortGroupClause *clause = makeNode(SortGroupClause);

		clause->tleSortGroupRef = column->ressortgroupref = number;
		get_sort_group_operators(exprType(lfirst(cell)), false, false, false, &clause->sortop,
								 &clause->eqop, NULL, &clause->hashable);
		if (!sort_is_by_bytes(clause, column))
			return NULL;
		query->targetList = lappend(query->targetList, column);
		query->distinctClause = lappend(query->distinctClause, clause);
	}
	return query;
}

Query *
count_query_make(const Query *select, List *keys)
{
	bool has_key = false;
	Query *query;
	ListCell *cell;

	if (!query_is_plain(select) || select->limitCount != NULL || select->limitOffset != NULL)
		return NULL;
	query = copyObjectImpl(select);
	query->sortClause = NIL;
	if (keys == NIL)
		return select_count(query);

	/* A row whose key is all null is a result of its own. */
	foreach(cell, keys)
		has_key |= key_is_never_null(select, lfirst(cell));
	if (!has_key)
		return NULL;

	keys = copyObjectImpl(keys);
	remove_child_joins(query, keys);
	return keys_are_unique(query, keys) ? select_count(query) : select_distinct(query, keys);
}
