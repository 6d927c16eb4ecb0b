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
#include "parser/parsetree.h"
#include "tcop/utility.h"
#include "utils/fmgroids.h"

#include "planner/declaration_review.h"
#include "value/declared_type.h"

/* What its declared type does to one use of a value.  The last of these that applies decides. */
typedef enum Effect
{
	EFFECT_NONE,
	EFFECT_USELESS,
	EFFECT_USEFUL,
	EFFECT_HARMFUL
} Effect;

typedef struct Review
{
	Effect *effects;					/* of each parameter */
	List *followed[EFFECT_HARMFUL + 1]; /* the Vars that have been noted with each effect */
	bool writes;
} Review;

/* Where an expression is. */
typedef struct QueryLevel
{
	Review *review;
	const struct QueryLevel *outer;
	Query *query;
	const SubLink *sublink; /* whose test it is in, if any */
} QueryLevel;

static bool
is_cast(const Node *node)
{
	return IsA(node, FuncExpr) && (((FuncExpr *) node)->funcformat == COERCE_IMPLICIT_CAST ||
								   ((FuncExpr *) node)->funcformat == COERCE_EXPLICIT_CAST);
}

static bool
is_unnest(const Node *node)
{
	return IsA(node, FuncExpr) && ((FuncExpr *) node)->funcid == F_UNNEST_ANYARRAY;
}

static inline bool
is_float(Oid type)
{
	return type == FLOAT4OID || type == FLOAT8OID;
}

/* The expressions of which this one gives one or all unchanged, or NIL. */
static List *
alternatives(Node *node)
{
	List *results;
	ListCell *cell;

	if (IsA(node, ArrayExpr))
		return ((ArrayExpr *) node)->elements;
	if (IsA(node, CoalesceExpr))
		return ((CoalesceExpr *) node)->args;
	if (IsA(node, MinMaxExpr))
		return ((MinMaxExpr *) node)->args;
	if (IsA(node, NullIfExpr))
		return list_make1(linitial(((NullIfExpr *) node)->args));
	if (IsA(node, TargetEntry))
		return list_make1(((TargetEntry *) node)->expr);
	if (is_unnest(node))
		return ((FuncExpr *) node)->args;
	if (!IsA(node, CaseExpr))
		return NIL;
	results = list_make1(((CaseExpr *) node)->defresult);
	foreach(cell, ((CaseExpr *) node)->args)
		results = lappend(results, ((CaseWhen *) lfirst(cell))->result);
	return results;
}

/* NULL if there is no such column. */
static Node *
output_column(const Query *query, int column)
{
	TargetEntry *entry = get_tle_by_resno(
		query->commandType == CMD_SELECT ? query->targetList : query->returningList, column);

	return entry ? (Node *) entry->expr : NULL;
}

static void note_value(const QueryLevel *level, Node *node, Effect effect);

static void
note_all(const QueryLevel *level, List *expressions, Effect effect)
{
	ListCell *cell;

	foreach(cell, expressions)
		note_value(level, lfirst(cell), effect);
}

static void
note_output(const QueryLevel *outer, Query *query, int column, Effect effect)
{
	QueryLevel level = {outer->review, outer, query};
	ListCell *cell;

	check_stack_depth();
	if (query->setOperations == NULL)
		note_value(&level, output_column(query, column), effect);
	foreach(cell, query->setOperations ? query->rtable : NIL)
		if (((RangeTblEntry *) lfirst(cell))->rtekind == RTE_SUBQUERY)
			note_output(&level, ((RangeTblEntry *) lfirst(cell))->subquery, column, effect);
}

static const QueryLevel *
level_above(const QueryLevel *level, Index count)
{
	for (; count > 0 && level != NULL; count--)
		level = level->outer;
	if (level == NULL || level->query == NULL)
		elog(ERROR, "could not find the query that a column belongs to");
	return level;
}

/* Each Var is followed once, since a WITH query may read itself. */
static void
note_source(const QueryLevel *level, Var *var, Effect effect)
{
	List **followed = &level->review->followed[effect];
	const RangeTblEntry *source;
	ListCell *cell;

	level = level_above(level, var->varlevelsup);
	source = rt_fetch(var->varno, level->query->rtable);
	if (var->varattno <= 0 || source->rtekind == RTE_RELATION || list_member_ptr(*followed, var))
		return;
	*followed = lappend(*followed, var);

	if (source->rtekind == RTE_SUBQUERY)
		note_output(level, source->subquery, var->varattno, effect);
	else if (source->rtekind == RTE_JOIN)
		note_value(level, list_nth(source->joinaliasvars, var->varattno - 1), effect);
	else if (source->rtekind == RTE_FUNCTION && var->varattno <= list_length(source->functions))
		note_value(level,
				   list_nth_node(RangeTblFunction, source->functions, var->varattno - 1)->funcexpr,
				   effect);
	else if (source->rtekind == RTE_VALUES)
	{
		foreach(cell, source->values_lists)
			note_value(level, list_nth(lfirst(cell), var->varattno - 1), effect);
	}
	else if (source->rtekind == RTE_CTE)
	{
		level = level_above(level, source->ctelevelsup);
		foreach(cell, level->query->cteList)
		{
			const CommonTableExpr *cte = lfirst(cell);

			if (strcmp(cte->ctename, source->ctename) == 0)
				note_output(level, (Query *) cte->ctequery, var->varattno, effect);
		}
	}
}

/* Notes the effect for the parameters whose value the expression passes on unchanged. */
static void
note_value(const QueryLevel *level, Node *node, Effect effect)
{
	check_stack_depth();
	CHECK_FOR_INTERRUPTS();

	/* A type is of no use to what gets the value as another. */
	if (effect != EFFECT_USEFUL)
		node = strip_implicit_coercions(node);
	if (node == NULL)
		return;
	if (IsA(node, Param) && ((Param *) node)->paramkind == PARAM_EXTERN)
	{
		Effect *held = &level->review->effects[((Param *) node)->paramid - 1];

		*held = Max(*held, effect);
	}
	else if (IsA(node, Param) && ((Param *) node)->paramkind == PARAM_SUBLINK && level->sublink)
		note_output(level, (Query *) level->sublink->subselect, ((Param *) node)->paramid, effect);
	else if (IsA(node, SubLink) && (((SubLink *) node)->subLinkType == EXPR_SUBLINK ||
									((SubLink *) node)->subLinkType == ARRAY_SUBLINK))
		note_output(level, (Query *) ((SubLink *) node)->subselect, 1, effect);
	else if (IsA(node, Var))
		note_source(level, (Var *) node, effect);
	else
		note_all(level, alternatives(node), effect);
}

static Oid
operand_type(Node *operand)
{
	operand = strip_implicit_coercions(operand);
	return IsA(operand, ArrayExpr) ? ((ArrayExpr *) operand)->element_typeid : exprType(operand);
}

static void
review_comparison(const QueryLevel *level, Node *left, Node *right)
{
	if (operand_type(left) == operand_type(right))
		return;
	note_value(level, left, EFFECT_USELESS);
	note_value(level, right, EFFECT_USELESS);
}

static void
review_operands(const QueryLevel *level, List *operands, bool compares)
{
	ListCell *cell;

	if (compares)
		review_comparison(level, linitial(operands), llast(operands));

	/* All that a smallint can add to arithmetic is an overflow. */
	foreach(cell, compares ? NIL : operands)
		note_value(level, lfirst(cell),
				   exprType(lfirst(cell)) == INT2OID ? EFFECT_HARMFUL : EFFECT_USEFUL);
}

/* Whether it is an exact value from the data, which floating point would round. */
static bool
is_exact(Node *node)
{
	node = strip_implicit_coercions(node);
	return node != NULL && !IsA(node, Const) && !IsA(node, Param) && !is_float(exprType(node));
}

static void
review_alternatives(const QueryLevel *level, Node *node)
{
	ListCell *cell;

	foreach(cell, is_float(exprType(node)) ? alternatives(node) : NIL)
		if (is_exact(lfirst(cell)))
		{
			note_value(level, node, EFFECT_USELESS);
			return;
		}
}

static void
review_set_operation(const QueryLevel *level)
{
	ListCell *type;
	ListCell *cell;

	foreach(type, ((SetOperationStmt *) level->query->setOperations)->colTypes)
		foreach(cell, is_float(lfirst_oid(type)) ? level->query->rtable : NIL)
		{
			const RangeTblEntry *arm = lfirst(cell);
			int column = foreach_current_index(type) + 1;

			if (arm->rtekind == RTE_SUBQUERY && is_exact(output_column(arm->subquery, column)))
			{
				note_output(level->outer, level->query, column, EFFECT_USELESS);
				break;
			}
		}
}

/* In a write, any column of VALUES or of a subquery may be stored. */
static void
review_column(const QueryLevel *level, Node *expression)
{
	if (level->review->writes && is_float(exprType(expression)))
		note_value(level, expression, EFFECT_HARMFUL);
}

static void
review_columns(const QueryLevel *level)
{
	const Query *query = level->query;
	ListCell *cell;
	ListCell *row;
	ListCell *column;

	foreach(cell, query->commandType == CMD_SELECT ? query->targetList : NIL)
		review_column(level, (Node *) ((TargetEntry *) lfirst(cell))->expr);
	foreach(cell, query->rtable)
		foreach(row, ((RangeTblEntry *) lfirst(cell))->values_lists)
			foreach(column, (List *) lfirst(row))
				review_column(level, lfirst(column));
	if (query->setOperations != NULL)
		review_set_operation(level);
}

static bool
review_node(Node *node, void *context)
{
	const QueryLevel *level = context;
	ListCell *left;
	ListCell *right;

	if (node == NULL)
		return false;
	if (IsA(node, Query))
	{
		QueryLevel inner = {level->review, level, (Query *) node};

		review_columns(&inner);
		return query_tree_walker((Query *) node, review_node, &inner, 0);
	}
	if (IsA(node, SubLink))
	{
		QueryLevel test = {level->review, level->outer, level->query, (SubLink *) node};

		return expression_tree_walker(node, review_node, &test);
	}
	if (IsA(node, OpExpr) || IsA(node, DistinctExpr) || IsA(node, NullIfExpr))
		review_operands(level, ((OpExpr *) node)->args,
						!IsA(node, OpExpr) || exprType(node) == BOOLOID);
	else if (IsA(node, ScalarArrayOpExpr))
		review_operands(level, ((ScalarArrayOpExpr *) node)->args, true);
	else if (IsA(node, RowCompareExpr))
	{
		forboth(left, ((RowCompareExpr *) node)->largs, right, ((RowCompareExpr *) node)->rargs)
			review_comparison(level, lfirst(left), lfirst(right));
	}
	else if (IsA(node, CoalesceExpr) || IsA(node, MinMaxExpr) || IsA(node, CaseExpr))
		review_alternatives(level, node);
	else if (IsA(node, CoerceViaIO))
		note_value(level, (Node *) ((CoerceViaIO *) node)->arg, EFFECT_USELESS);
	else if (is_cast(node) && exprType(node) != exprType(linitial(((FuncExpr *) node)->args)))
		note_value(level, linitial(((FuncExpr *) node)->args), EFFECT_USELESS);
	else if (IsA(node, FuncExpr) && !is_cast(node) && !is_unnest(node))
		note_all(level, ((FuncExpr *) node)->args, EFFECT_USEFUL);
	else if (IsA(node, Aggref))
		note_all(level, ((Aggref *) node)->args, EFFECT_USEFUL);
	else if (IsA(node, WindowFunc))
		note_all(level, ((WindowFunc *) node)->args, EFFECT_USEFUL);
	return expression_tree_walker(node, review_node, context);
}

void
declaration_review(Query *query, bool *needless, int count)
{
	Review review = {palloc0(count * sizeof(Effect))};
	QueryLevel top = {&review};
	Node *utility = query->commandType == CMD_UTILITY ? query->utilityStmt : NULL;

	if (utility != NULL && IsA(utility, CallStmt))
		review_node((Node *) ((CallStmt *) utility)->funcexpr, &top);
	else if ((query = utility ? UtilityContainsQuery(utility) : query) != NULL)
	{
		review.writes = query->commandType != CMD_SELECT || query->hasModifyingCTE;
		review_node((Node *) query, &top);
	}
	for (int i = 0; i < count; i++)
		needless[i] |= review.effects[i] == EFFECT_USELESS || review.effects[i] == EFFECT_HARMFUL;
}
