/*
 * declaration_review.c
 *	  Looks at what an analysed query does with each of its parameters.
 *
 * A declared type matters in arithmetic and in the choice of a function.  But many mappers declare
 * wrong types, which MyBatis ignores.  "id = #{id,jdbcType=DECIMAL}" must still use the index on an
 * integer, and "#{price,jdbcType=REAL}" must still reach a numeric column with all its digits.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "nodes/nodeFuncs.h"

#include "executor/declaration_review.h"
#include "value/declared_type.h"

typedef struct Review
{
	bool *needless;
	bool writes;
} Review;

static bool
is_cast(const Node *node)
{
	return IsA(node, FuncExpr) && (((FuncExpr *) node)->funcformat == COERCE_IMPLICIT_CAST ||
								   ((FuncExpr *) node)->funcformat == COERCE_EXPLICIT_CAST);
}

static void note_all(const Review *review, List *expressions);

/* Notes the parameters whose value the expression passes on unchanged. */
static void
note_needless(const Review *review, Node *node)
{
	check_stack_depth();
	node = strip_implicit_coercions(node);
	if (node == NULL)
		return;
	if (IsA(node, Param) && ((Param *) node)->paramkind == PARAM_EXTERN)
		review->needless[((Param *) node)->paramid - 1] = true;
	else if (IsA(node, ArrayExpr))
		note_all(review, ((ArrayExpr *) node)->elements);
	else if (IsA(node, CoalesceExpr))
		note_all(review, ((CoalesceExpr *) node)->args);
	else if (IsA(node, MinMaxExpr))
		note_all(review, ((MinMaxExpr *) node)->args);
	else if (IsA(node, CaseWhen))
		note_needless(review, (Node *) ((CaseWhen *) node)->result);
	else if (IsA(node, CaseExpr))
	{
		note_all(review, ((CaseExpr *) node)->args);
		note_needless(review, (Node *) ((CaseExpr *) node)->defresult);
	}
}

static void
note_all(const Review *review, List *expressions)
{
	ListCell *cell;

	foreach(cell, expressions)
		note_needless(review, lfirst(cell));
}

static Oid
operand_type(Node *operand)
{
	operand = strip_implicit_coercions(operand);
	return IsA(operand, ArrayExpr) ? ((ArrayExpr *) operand)->element_typeid : exprType(operand);
}

static void
review_operands(const Review *review, List *operands, bool compares)
{
	ListCell *cell;

	if (compares && operand_type(linitial(operands)) != operand_type(llast(operands)))
		note_all(review, operands);

	/* All that a smallint can add to arithmetic is an overflow. */
	foreach(cell, compares ? NIL : operands)
		if (exprType(lfirst(cell)) == INT2OID)
			note_needless(review, lfirst(cell));
}

/* We do not follow a column of VALUES or of a subquery to where it is stored. */
static void
review_column(const Review *review, Node *expression)
{
	Oid type = exprType(expression);

	if (review->writes && (type == FLOAT4OID || type == FLOAT8OID))
		note_needless(review, expression);
}

static void
review_columns(const Review *review, const Query *query)
{
	ListCell *cell;
	ListCell *row;
	ListCell *column;

	foreach(cell, query->commandType == CMD_SELECT ? query->targetList : NIL)
		review_column(review, (Node *) ((TargetEntry *) lfirst(cell))->expr);
	foreach(cell, query->rtable)
		foreach(row, ((RangeTblEntry *) lfirst(cell))->values_lists)
			foreach(column, (List *) lfirst(row))
				review_column(review, lfirst(column));
}

static bool
review_node(Node *node, void *context)
{
	const Review *review = context;

	if (node == NULL)
		return false;
	if (IsA(node, Query))
	{
		review_columns(review, (Query *) node);
		return query_tree_walker((Query *) node, review_node, context, 0);
	}
	if (IsA(node, OpExpr) || IsA(node, DistinctExpr) || IsA(node, NullIfExpr))
		review_operands(review, ((OpExpr *) node)->args,
						!IsA(node, OpExpr) || exprType(node) == BOOLOID);
	else if (IsA(node, ScalarArrayOpExpr))
		review_operands(review, ((ScalarArrayOpExpr *) node)->args, true);
	else if (IsA(node, CoerceViaIO))
		note_needless(review, (Node *) ((CoerceViaIO *) node)->arg);
	else if (is_cast(node) && exprType(node) != exprType(linitial(((FuncExpr *) node)->args)))
		note_needless(review, linitial(((FuncExpr *) node)->args));
	return expression_tree_walker(node, review_node, context);
}

void
declaration_review(Query *query, bool *needless)
{
	Review review = {needless, query->commandType != CMD_SELECT || query->hasModifyingCTE};

	if (query->commandType != CMD_UTILITY)
		review_node((Node *) query, &review);
	else if (IsA(query->utilityStmt, CallStmt))
		review_node((Node *) ((CallStmt *) query->utilityStmt)->funcexpr, &review);
}
