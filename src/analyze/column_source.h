/*
 * column_source.h
 *	  Follows a column of an analysed query to all the expressions that its values can come from:
 *	  through subqueries, views, CTEs, joins, VALUES and set operations.
 */
#ifndef PGBATIS_COLUMN_SOURCE_H
#define PGBATIS_COLUMN_SOURCE_H

#include "nodes/parsenodes.h"

/* A query, and those around it that its Vars can refer to. */
typedef struct QueryScope
{
	const Query *query;
	const struct QueryScope *outer;
} QueryScope;

typedef struct ColumnTest ColumnTest;

/* A question that is true of a column only if it is true of all its sources. */
struct ColumnTest
{
	/* For an expression.  It passes Vars on to column_test_var. */
	bool (*of_expression)(ColumnTest *test, const QueryScope *scope, const Node *expression);

	/* For a column that no expression gives: that of a table or a function, or a whole row. */
	bool (*of_entry)(ColumnTest *test, const QueryScope *scope, const RangeTblEntry *entry,
					 AttrNumber column);

	/* Private; zero at first. */
	List *recursions;
	int nsteps;
};

/* "outer" may be NULL.  These answer false once the test has taken too many steps. */
extern bool column_test_output(ColumnTest *test, const QueryScope *outer, const Query *query,
							   AttrNumber column);
extern bool column_test_var(ColumnTest *test, const QueryScope *scope, const Var *var);
extern bool column_test_all(ColumnTest *test, const QueryScope *scope, List *expressions);

extern const QueryScope *scope_above(const QueryScope *scope, Index levels);

#endif
