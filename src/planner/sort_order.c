/*
 * sort_order.c
 *	  Walks the keys of an ORDER BY.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "planner/sort_order.h"
#include "planner/unique_keys.h"

bool
sort_is_by_bytes(const SortGroupClause *clause, const TargetEntry *column)
{
	Oid type = getBaseType(exprType((Node *) column->expr));
	Oid collation = exprCollation((Node *) column->expr);

	if (type == VARCHAROID)
		type = TEXTOID;
	if (clause->eqop != lookup_type_cache(type, TYPECACHE_EQ_OPR)->eq_opr)
		return false;
	if (type == TEXTOID)
		return OidIsValid(collation) && get_collation_isdeterministic(collation);
	return type == INT2OID || type == INT4OID || type == INT8OID || type == UUIDOID ||
		   type == DATEOID || type == TIMESTAMPOID || type == TIMESTAMPTZOID;
}

static bool
determine_each(const Query *query, List *keys, List *expressions)
{
	return query_is_plain(query) &&
		   keys_determine_expression(keys, keys_determine_relations(query, keys),
									 (Node *) expressions);
}

/*
 * Rows that agree in the keys must sort as equal, up to a point by which rows that sort as equal
 * agree in the keys.
 */
bool
sort_groups_keys(const Query *query, List *keys)
{
	List *sorted = NIL; /* of the keys */
	ListCell *cell;

	foreach(cell, query->sortClause)
	{
		const TargetEntry *column = get_sortgroupclause_tle(lfirst(cell), query->targetList);

		if (list_member_ptr(keys, column->expr) && sort_is_by_bytes(lfirst(cell), column))
		{
			sorted = list_append_unique_ptr(sorted, column->expr);
			if (list_difference_ptr(keys, sorted) == NIL || determine_each(query, sorted, keys))
				return true;
		}
		else if (!determine_each(query, keys, list_make1(column->expr)))
			return false;
	}
	return false;
}

/* The sort keys in which tied rows agree. */
static List *
exact_sort_keys(const Query *query)
{
	List *expressions = NIL;
	ListCell *cell;

	foreach(cell, query->sortClause)
	{
		TargetEntry *column = get_sortgroupclause_tle(lfirst(cell), query->targetList);

		if (sort_is_by_bytes(lfirst(cell), column))
			expressions = lappend(expressions, column->expr);
	}
	return expressions;
}

bool
sort_separates_keys(const Query *query, List *keys)
{
	List *sorted = exact_sort_keys(query);

	return sorted != NIL &&
		   (list_difference_ptr(keys, sorted) == NIL || determine_each(query, sorted, keys));
}

bool
sort_is_total(const Query *query)
{
	List *columns = NIL;
	ListCell *cell;

	if (query->groupClause != NIL && query->groupingSets == NIL && !query->hasTargetSRFs &&
		sort_separates_keys(query, get_sortgrouplist_exprs(query->groupClause, query->targetList)))
		return true;
	foreach(cell, query->targetList)
		if (!((TargetEntry *) lfirst(cell))->resjunk)
			columns = lappend(columns, ((TargetEntry *) lfirst(cell))->expr);
	return sort_separates_keys(query, columns);
}
