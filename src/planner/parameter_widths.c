/*
 * parameter_widths.c
 *	  Looks for parameters that are only compared, or cast to a number or a string.
 *
 * Anywhere else the type can choose a function, decide an overflow or show in the result.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "nodes/parsenodes.h"
#include "parser/parse_coerce.h"

#include "planner/parameter_widths.h"
#include "util/words.h"

#define COMPARISONS "= <> < <= > >= ~~ !~~ ~~* !~~*"
#define PLAIN_TYPES "int2 int4 int8 numeric float4 float8 text varchar"

typedef struct Search
{
	const Oid *types;
	int ntypes;
	Bitmapset *found;
} Search;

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

/* There a string has a say in whether the list is cast to char(n), which ignores trailing blanks.
 */
static bool
has_string_before_in(const A_Expr *expression, const Search *search)
{
	const ParamRef *left = (ParamRef *) expression->lexpr;

	return expression->kind == AEXPR_IN && IsA(left, ParamRef) && left->number <= search->ntypes &&
		   TypeCategory(search->types[left->number - 1]) == TYPCATEGORY_STRING;
}

static bool
find_parameters(Node *node, Search *search)
{
	Bitmapset **found = &search->found;

	if (node == NULL)
		return false;
	if (IsA(node, A_Expr) && is_comparison((A_Expr *) node))
	{
		if (!has_string_before_in((A_Expr *) node, search))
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
	return raw_expression_tree_walker(node, find_parameters, search);
}

Bitmapset *
parameters_of_any_width(Node *command, const Oid *types, int ntypes)
{
	Search search = {types, ntypes};

	if (IsA(command, SelectStmt))
		find_parameters(command, &search);
	return search.found;
}
