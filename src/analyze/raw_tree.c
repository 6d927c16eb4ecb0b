/*
 * raw_tree.c
 *	  Looks into the raw parse tree of a command, as the parser returns it before analysis.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "nodes/nodeFuncs.h"

#include "analyze/raw_tree.h"

static bool
reads_anything(Node *node, void *context)
{
	if (node == NULL)
		return false;
	if (IsA(node, ColumnRef) || IsA(node, ParamRef) || IsA(node, SubLink) ||
		IsA(node, CurrentOfExpr))
		return true;
	return raw_expression_tree_walker(node, reads_anything, context);
}

bool
raw_tree_filters_rows(Node *where)
{
	ListCell *cell;

	check_stack_depth();
	if (where == NULL || reads_anything(where, NULL))
		return where != NULL;
	if (IsA(where, A_Const))
		return !IsA(&((A_Const *) where)->val, Boolean) ||
			   !((A_Const *) where)->val.boolval.boolval;
	if (IsA(where, A_Expr) && ((A_Expr *) where)->kind == AEXPR_OP)
		return strcmp(strVal(llast(((A_Expr *) where)->name)), "=") != 0 ||
			   !equal(((A_Expr *) where)->lexpr, ((A_Expr *) where)->rexpr);
	if (!IsA(where, BoolExpr) || ((BoolExpr *) where)->boolop != AND_EXPR)
		return true;
	foreach(cell, ((BoolExpr *) where)->args)
		if (raw_tree_filters_rows(lfirst(cell)))
			return true;
	return false;
}

const RangeVar *
raw_tree_new_table(const Node *parsed)
{
	switch (nodeTag(parsed))
	{
		case T_CreateStmt:
			return ((const CreateStmt *) parsed)->relation;
		case T_ViewStmt:
			return ((const ViewStmt *) parsed)->view;
		case T_CreateTableAsStmt:
			return ((const CreateTableAsStmt *) parsed)->into->rel;
		case T_SelectStmt:
			return ((const SelectStmt *) parsed)->intoClause
					   ? ((const SelectStmt *) parsed)->intoClause->rel
					   : NULL;
		default:
			return NULL;
	}
}

/* LIMIT ALL is a null, and OFFSET 0 is a fence for the planner. */
static bool
is_constant_of_no_effect(const Node *bound, bool is_offset)
{
	const A_Const *constant = (const A_Const *) bound;

	return bound == NULL || (IsA(bound, A_Const) &&
							 (constant->isnull || (is_offset && IsA(&constant->val, Integer) &&
												   constant->val.ival.ival == 0)));
}

bool
raw_tree_is_limited(const Node *parsed)
{
	const SelectStmt *select = (const SelectStmt *) parsed;

	check_stack_depth();
	if (!IsA(parsed, SelectStmt))
		return false;
	if (!is_constant_of_no_effect(select->limitOffset, true) ||
		(!is_constant_of_no_effect(select->limitCount, false) &&
		 select->limitOption != LIMIT_OPTION_WITH_TIES))
		return true;

	/* With nothing joined to it, a subquery's rows are the command's. */
	return list_length(select->fromClause) == 1 &&
		   IsA(linitial(select->fromClause), RangeSubselect) &&
		   raw_tree_is_limited(((RangeSubselect *) linitial(select->fromClause))->subquery);
}

static bool
find_sort_parameters(Node *node, void *context)
{
	List **numbers = context;

	if (node == NULL)
		return false;
	if (IsA(node, SortBy))
	{
		Node *key = ((SortBy *) node)->node;

		while (IsA(key, TypeCast) || IsA(key, CollateClause))
			key = IsA(key, TypeCast) ? ((TypeCast *) key)->arg : ((CollateClause *) key)->arg;
		if (IsA(key, ParamRef))
			*numbers = lappend_int(*numbers, ((ParamRef *) key)->number);
	}
	return raw_expression_tree_walker(node, find_sort_parameters, context);
}

List *
raw_tree_sort_parameters(Node *parsed)
{
	List *numbers = NIL;

	/* The walker knows no utility commands. */
	if (IsA(parsed, SelectStmt) || IsA(parsed, InsertStmt) || IsA(parsed, UpdateStmt) ||
		IsA(parsed, DeleteStmt))
		find_sort_parameters(parsed, &numbers);
	return numbers;
}
