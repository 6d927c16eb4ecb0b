/*
 * any_query.h
 *	  Rewrites a select for one key into one for many: "column = $1" becomes "column = ANY($2)".
 *
 * The new query has the select's columns, and after them the column of each such condition, by
 * which its rows are given to their keys.  It has the select's parameters, and after them an array
 * for each condition.  All results are in the current memory context.
 */
#ifndef PGBATIS_ANY_QUERY_H
#define PGBATIS_ANY_QUERY_H

#include "nodes/parsenodes.h"

typedef struct KeyCondition
{
	Expr *value;   /* the side with the parameter; it may be an integer of another width */
	Oid type;	   /* of the other side, and of the array's elements */
	Oid equality;  /* the function of an operator for that type */
	Oid hash;	   /* the function that agrees with it */
	Oid collation; /* for both */
} KeyCondition;

typedef struct AnyQuery
{
	Query *query;
	List *conditions;
	int64 limit; /* rows for each key; the caller drops the rest */

	/* If the select is one row of aggregates: gives that row for a key that "query" has none for.
	 */
	Query *empty;
} AnyQuery;

/*
 * "varying" has the numbers of the parameters that differ from key to key.  Returns NULL unless
 * each of them is compared with a column by a condition of its own in the WHERE clause.
 */
extern AnyQuery *any_query_make(const Query *select, int nparameters, const Bitmapset *varying);

#endif
