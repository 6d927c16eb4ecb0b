/*
 * column_source.c
 *	  Finds what a Var stands for in the range table.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "parser/parsetree.h"

#include "analyze/column_source.h"
#include "compat.h"

/* Subqueries that each use a column twice double the work, level after level. */
#define MAX_STEPS 10000

/* A column of a CTE that is being tested. */
typedef struct Recursion
{
	const CommonTableExpr *cte;
	AttrNumber column;
} Recursion;

const QueryScope *
scope_above(const QueryScope *scope, Index levels)
{
	while (levels-- > 0)
		scope = scope->outer;
	return scope;
}

bool
column_test_all(ColumnTest *test, const QueryScope *scope, List *expressions)
{
	ListCell *cell;

	foreach(cell, expressions)
		if (!test->of_expression(test, scope, lfirst(cell)))
			return false;
	return true;
}

static bool
test_operands(ColumnTest *test, const QueryScope *scope, const Node *operation, AttrNumber column)
{
	const SetOperationStmt *both = (const SetOperationStmt *) operation;

	check_stack_depth();
	if (IsA(operation, RangeTblRef))
		return column_test_output(
			test, scope,
			rt_fetch(((const RangeTblRef *) operation)->rtindex, scope->query->rtable)->subquery,
			column);
	return test_operands(test, scope, both->larg, column) &&
		   test_operands(test, scope, both->rarg, column);
}

bool
column_test_output(ColumnTest *test, const QueryScope *outer, const Query *query, AttrNumber column)
{
	QueryScope scope = {query, outer};
	const TargetEntry *target = get_tle_by_resno(
		query->commandType == CMD_SELECT ? query->targetList : query->returningList, column);

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (target == NULL || target->resjunk || ++test->nsteps > MAX_STEPS)
		return false;
	if (query->setOperations != NULL)
		return test_operands(test, &scope, query->setOperations, column);
	return test->of_expression(test, &scope, (Node *) target->expr);
}

/* By induction, a recursive CTE's column may be taken to pass while it is being tested. */
static bool
test_cte(ColumnTest *test, const QueryScope *owner, const char *name, AttrNumber column)
{
	Recursion recursion = {NULL, column};
	ListCell *cell;
	bool passes;

	foreach(cell, owner->query->cteList)
		if (strcmp(((CommonTableExpr *) lfirst(cell))->ctename, name) == 0)
			recursion.cte = lfirst(cell);
	if (recursion.cte == NULL)
		return false;
	foreach(cell, test->recursions)
		if (((Recursion *) lfirst(cell))->cte == recursion.cte &&
			((Recursion *) lfirst(cell))->column == column)
			return true;

	test->recursions = lappend(test->recursions, &recursion);
	passes = column_test_output(test, owner, castNode(Query, recursion.cte->ctequery), column);
	test->recursions = list_delete_last(test->recursions);
	return passes;
}

static bool
test_values(ColumnTest *test, const QueryScope *scope, List *rows, AttrNumber column)
{
	ListCell *cell;

	foreach(cell, rows)
		if (!test->of_expression(test, scope, list_nth(lfirst(cell), column - 1)))
			return false;
	return true;
}

bool
column_test_var(ColumnTest *test, const QueryScope *scope, const Var *var)
{
	AttrNumber column = var->varattno;
	const RangeTblEntry *entry;
	List *expressions;

	scope = scope_above(scope, var->varlevelsup);
	entry = rt_fetch(var->varno, scope->query->rtable);
	if (column <= 0)
		return test->of_entry(test, scope, entry, column);
	if (entry->rtekind == RTE_SUBQUERY)
		return column_test_output(test, scope, entry->subquery, column);
	if (entry->rtekind == RTE_CTE)
		return test_cte(test, scope_above(scope, entry->ctelevelsup), entry->ctename, column);
	if (entry->rtekind == RTE_VALUES)
		return test_values(test, scope, entry->values_lists, column);

	expressions = entry->rtekind == RTE_JOIN ? entry->joinaliasvars : GROUPED_EXPRESSIONS(entry);
	if (expressions == NIL)
		return test->of_entry(test, scope, entry, column);
	return list_nth(expressions, column - 1) != NULL &&
		   test->of_expression(test, scope, list_nth(expressions, column - 1));
}
