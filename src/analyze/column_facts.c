/*
 * column_facts.c
 *	  Tells which columns have a type that no parameter decides, and which arrays are flat.
 *
 * Analysis gave each parameter the type that a string would get.  In a call it can be a number or
 * a boolean, for which the parser may choose other functions and operators.
 */
#include "postgres.h"

#include "access/transam.h"
#include "catalog/namespace.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"
#include "utils/array.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "analyze/column_facts.h"
#include "analyze/column_source.h"
#include "analyze/nullability.h"
#include "analyze/outer_joins.h"

typedef struct TypeTest
{
	ColumnTest base;
	List *cast_operands; /* their locations; analysis drops a cast that has nothing to do */
	bool labels_vary;	 /* a parameter chooses among functions, and one of them returns rows */
} TypeTest;

typedef struct PartSearch
{
	ColumnTest *test;
	const QueryScope *scope;
} PartSearch;

static bool has_fixed_type(ColumnTest *test, const QueryScope *scope, const Node *expression);

/* Where its own token is, which for an operator is not where it begins; or -1. */
static int
own_location(const Node *node)
{
	switch (nodeTag(node))
	{
		case T_A_Expr:
			return ((const A_Expr *) node)->location;
		case T_OpExpr:
			return ((const OpExpr *) node)->location;
		case T_FuncExpr:
			return ((const FuncExpr *) node)->location;
		case T_ParamRef:
		case T_Param:
		case T_ColumnRef:
		case T_Var:
		case T_FuncCall:
		case T_Aggref:
		case T_CoalesceExpr:
		case T_MinMaxExpr:
		case T_CaseExpr:
			return exprLocation(node);
		default:
			return -1;
	}
}

static bool
find_cast_operands(Node *node, void *context)
{
	List **locations = context;

	if (node == NULL)
		return false;
	if (IsA(node, TypeCast) && own_location(((TypeCast *) node)->arg) >= 0)
		*locations = lappend_int(*locations, own_location(((TypeCast *) node)->arg));
	return raw_expression_tree_walker(node, find_cast_operands, context);
}

/* The functions of its name that take so many arguments, or any number for -1. */
static FuncCandidateList
overloads_of(Oid function, int nargs)
{
	List *name = list_make1(makeString(get_func_name(function)));

	if (!FunctionIsVisible(function))
		name = lcons(makeString(get_namespace_name(get_func_namespace(function))), name);
	return FuncnameGetCandidates(name, nargs, NIL, nargs >= 0, nargs >= 0, false, true);
}

/* Whether every function of its name returns one and the same type, as concat and count do. */
static bool
name_decides_type(Oid function)
{
	Oid type = get_func_rettype(function);

	for (FuncCandidateList other = overloads_of(function, -1); other != NULL; other = other->next)
		if (!OidIsValid(other->oid) || get_func_rettype(other->oid) != type)
			return false;
	return !IsPolymorphicType(type) && type != RECORDOID;
}

/* Arguments that are named, or gathered into an array, are not counted as they were written. */
static FuncCandidateList
rivals_of(const FuncExpr *call)
{
	bool is_positional =
		!call->funcvariadic && (call->args == NIL || !IsA(llast(call->args), NamedArgExpr));
	FuncCandidateList all =
		overloads_of(call->funcid, is_positional ? list_length(call->args) : -1);

	return all != NULL && all->next == NULL && all->oid == call->funcid ? NULL : all;
}

/* Where no other function can be chosen, only polymorphic arguments have a say. */
static bool
polymorphic_arguments_are_fixed(ColumnTest *test, const QueryScope *scope, const FuncExpr *call)
{
	Oid *types;
	int count;
	ListCell *cell;

	get_func_signature(call->funcid, &types, &count);
	foreach(cell, call->args)
	{
		const Node *argument = lfirst(cell);
		int position = IsA(argument, NamedArgExpr) ? ((const NamedArgExpr *) argument)->argnumber
												   : foreach_current_index(cell);

		if (position < count && IsPolymorphicType(types[position]) &&
			!has_fixed_type(test, scope, argument))
			return false;
	}
	return true;
}

/* The built-in ones, such as unnest of a tsvector, take types that no parameter has. */
static bool
may_return_other_rows(const FuncExpr *call)
{
	for (FuncCandidateList other = rivals_of(call); other != NULL; other = other->next)
		if (!OidIsValid(other->oid) ||
			(other->oid >= FirstNormalObjectId && type_is_rowtype(get_func_rettype(other->oid))))
			return true;
	return false;
}

/* Those of a || or a COALESCE that gives text; NIL for any other expression. */
static List *
text_operands(const Node *expression)
{
	if (exprType(expression) != TEXTOID)
		return NIL;
	if (IsA(expression, OpExpr) &&
		strcmp(get_opname(((const OpExpr *) expression)->opno), "||") == 0)
		return ((const OpExpr *) expression)->args;
	return IsA(expression, CoalesceExpr) ? ((const CoalesceExpr *) expression)->args : NIL;
}

/*
 * Beside a column of text, a parameter becomes text or is refused.  Each operand is tested once, or
 * a chain of them would take exponential time.
 */
static bool
stays_text(ColumnTest *test, const QueryScope *scope, List *operands)
{
	bool are_all_fixed = true;
	ListCell *cell;

	foreach(cell, operands)
	{
		const Node *operand = strip_implicit_coercions(lfirst(cell));

		if (!has_fixed_type(test, scope, operand))
			are_all_fixed = false;
		else if (!IsA(operand, Const) && TypeCategory(exprType(operand)) == TYPCATEGORY_STRING)
			return true;
	}
	return are_all_fixed;
}

/* Whether its type would be the same for parts of other types. */
static bool
decides_own_type(const Node *expression)
{
	switch (nodeTag(expression))
	{
		case T_FuncExpr:
			return ((const FuncExpr *) expression)->funcformat == COERCE_EXPLICIT_CAST ||
				   name_decides_type(((const FuncExpr *) expression)->funcid);
		case T_Aggref:
			return name_decides_type(((const Aggref *) expression)->aggfnoid);
		case T_WindowFunc:
			return name_decides_type(((const WindowFunc *) expression)->winfnoid);
		case T_RelabelType:
		case T_CoerceViaIO:
		case T_CoerceToDomain:
		case T_ArrayCoerceExpr:
			return true;
		default:
			return false;
	}
}

static bool
find_unfixed_part(Node *node, void *context)
{
	const PartSearch *search = context;

	if (node == NULL)
		return false;
	if (IsA(node, List) || IsA(node, TargetEntry) || IsA(node, SortGroupClause))
		return expression_tree_walker(node, find_unfixed_part, context);
	return !has_fixed_type(search->test, search->scope, node);
}

static bool
has_fixed_type(ColumnTest *test, const QueryScope *scope, const Node *expression)
{
	Node *own = strip_implicit_coercions(unconstify(Node *, expression));
	PartSearch search = {test, scope};

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if ((exprType(own) == BOOLOID && !IsA(own, Var) && !IsA(own, FieldSelect)) ||
		list_member_int(((TypeTest *) test)->cast_operands, own_location(own)))
		return true;
	if (IsA(own, Param))
		return false;
	if (IsA(own, Var))
		return column_test_var(test, scope, (Var *) own);
	if (IsA(own, SubLink))
		return column_test_output(test, scope, castNode(Query, ((SubLink *) own)->subselect), 1);
	if (IsA(own, FuncExpr) && ((FuncExpr *) own)->args == NIL)
		return true;
	if (text_operands(own) != NIL)
		return stays_text(test, scope, text_operands(own));
	if (decides_own_type(own))
		return true;
	if (IsA(own, FuncExpr) && rivals_of((FuncExpr *) own) == NULL)
		return polymorphic_arguments_are_fixed(test, scope, (FuncExpr *) own);
	if (!expression_tree_walker(own, find_unfixed_part, &search))
		return true;
	if (IsA(own, FuncExpr) && may_return_other_rows((FuncExpr *) own))
		((TypeTest *) test)->labels_vary = true;
	return false;
}

static bool
entry_has_fixed_type(ColumnTest *test, const QueryScope *scope, const RangeTblEntry *entry,
					 AttrNumber column)
{
	ListCell *cell;

	foreach(cell, entry->functions)
		if (!has_fixed_type(test, scope, ((RangeTblFunction *) lfirst(cell))->funcexpr))
			return false;
	return true;
}

static bool
is_flat(ColumnTest *test, const QueryScope *scope, const Node *expression)
{
	const Const *constant = (const Const *) expression;

	check_stack_depth();
	switch (nodeTag(expression))
	{
		case T_Var:
			return column_test_var(test, scope, (const Var *) expression);
		case T_Const:
			/* The elements of any other may stand in for a ${}. */
			return constant->constisnull ||
				   (type_is_array(constant->consttype) &&
					ARR_NDIM(DatumGetArrayTypeP(constant->constvalue)) == 0);
		case T_ArrayExpr:
			return !((const ArrayExpr *) expression)->multidims;
		case T_Aggref:
			return ((const Aggref *) expression)->aggfnoid == F_ARRAY_AGG_ANYNONARRAY;
		case T_FuncExpr:
			/* array_remove refuses any other. */
			return ((const FuncExpr *) expression)->funcid == F_ARRAY_REMOVE ||
				   ((const FuncExpr *) expression)->funcid == F_STRING_TO_ARRAY_TEXT_TEXT;
		case T_CoalesceExpr:
			return column_test_all(test, scope, ((const CoalesceExpr *) expression)->args);
		case T_ArrayCoerceExpr:
			return is_flat(test, scope, (Node *) ((const ArrayCoerceExpr *) expression)->arg);
		case T_SubLink:
		{
			const SubLink *link = (const SubLink *) expression;
			const Query *query = castNode(Query, link->subselect);

			if (link->subLinkType != ARRAY_SUBLINK)
				return column_test_output(test, scope, query, 1);
			return !type_is_array_domain(
				exprType((Node *) ((TargetEntry *) linitial(query->targetList))->expr));
		}
		default:
			return false;
	}
}

/* The dimensions in a declaration are not enforced. */
static bool
entry_is_flat(ColumnTest *test, const QueryScope *scope, const RangeTblEntry *entry,
			  AttrNumber column)
{
	return false;
}

static void
note_table(ColumnFacts *facts, const Query *query, AttrNumber column)
{
	const Var *var = outer_joined_var(query, column);

	if (var == NULL)
		return;
	facts->implies = entries_implied_by(query, (int) var->varno);
	if (source_is_never_null(query, var))
		facts->needs = entry_bit((int) var->varno);
}

ColumnFacts *
column_facts_of(const Query *query, Node *parsed, int ncolumns)
{
	ColumnFacts *facts = palloc0(ncolumns * sizeof(ColumnFacts));
	List *cast_operands = NIL;

	/* Which procedure is called, and so what it returns, may be up to the parameters. */
	if (query->commandType == CMD_UTILITY)
	{
		const CallStmt *call = (const CallStmt *) query->utilityStmt;
		FuncCandidateList all =
			IsA(call, CallStmt) ? overloads_of(call->funcexpr->funcid, -1) : NULL;

		for (int i = 0; i < ncolumns; i++)
			facts[i].has_fixed_label = all == NULL || all->next == NULL;
		return facts;
	}
	if (IsA(parsed, SelectStmt) || IsA(parsed, InsertStmt) || IsA(parsed, UpdateStmt) ||
		IsA(parsed, DeleteStmt))
		find_cast_operands(parsed, &cast_operands);
	for (int i = 0; i < ncolumns; i++)
	{
		AttrNumber column = (AttrNumber) (i + 1);
		TypeTest fixed = {{has_fixed_type, entry_has_fixed_type}, cast_operands};
		ColumnTest flat = {is_flat, entry_is_flat};

		facts[i].is_never_null = output_is_never_null(query, column);
		facts[i].has_fixed_type = column_test_output(&fixed.base, NULL, query, column);
		facts[i].has_fixed_label = !fixed.labels_vary;
		facts[i].is_flat = column_test_output(&flat, NULL, query, column);
		if (!facts[i].is_never_null)
			note_table(&facts[i], query, column);
	}
	return facts;
}
