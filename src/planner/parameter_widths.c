/*
 * parameter_widths.c
 *	  Looks for parameters that are only compared, or cast to a number or a string.
 *
 * Anywhere else the type can choose a function, decide an overflow or show in the result.
 */
#include "postgres.h"

#include "nodes/nodeFuncs.h"
#include "nodes/parsenodes.h"

#include "planner/parameter_widths.h"
#include "util/words.h"

#define COMPARISONS "= <> < <= > >= ~~ !~~ ~~* !~~*"
#define PLAIN_TYPES "int2 int4 int8 numeric float4 float8 text varchar"

static void
add_if_parameter(Bitmapset **found, const Node *node)
{
	const ListCell *cell;

	if (node != NULL && IsA(node, ParamRef))
		*found = bms_add_member(*found, ((const ParamRef *) node)->number);
	else if (node != NULL && IsA(node, List))
		foreach(cell, (const List *) node)
			if (IsA(lfirst(cell), ParamRef))
				add_if_parameter(found, lfirst(cell));
}

static bool
is_comparison(const A_Expr *expression)
{
	return expression->kind == AEXPR_BETWEEN || expression->kind == AEXPR_NOT_BETWEEN ||
		   (expression->kind != AEXPR_NULLIF && list_length(expression->name) == 1 &&
			words_contain(COMPARISONS, strVal(linitial(expression->name))));
}

static bool
find_parameters(Node *node, Bitmapset **found)
{
	if (node == NULL)
		return false;
	if (IsA(node, A_Expr) && is_comparison((A_Expr *) node))
	{
		add_if_parameter(found, ((A_Expr *) node)->lexpr);
		add_if_parameter(found, ((A_Expr *) node)->rexpr);
	}
	else if (IsA(node, TypeCast) &&
			 words_contain(PLAIN_TYPES, strVal(llast(((TypeCast *) node)->typeName->names))))
		add_if_parameter(found, ((TypeCast *) node)->arg);
	else if (IsA(node, NullTest))
		add_if_parameter(found, (Node *) ((NullTest *) node)->arg);
	else if (IsA(node, SelectStmt))
	{
		add_if_parameter(found, ((SelectStmt *) node)->limitCount);
		add_if_parameter(found, ((SelectStmt *) node)->limitOffset);
	}
	return raw_expression_tree_walker(node, find_parameters, found);
}

Bitmapset *
parameters_of_any_width(Node *command)
{
	Bitmapset *found = NULL;

	if (IsA(command, SelectStmt))
		find_parameters(command, &found);
	return found;
}
