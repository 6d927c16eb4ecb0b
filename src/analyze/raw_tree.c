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
