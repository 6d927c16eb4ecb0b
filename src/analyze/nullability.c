/*
 * nullability.c
 *	  Lists the expressions that are known not to be null.  Any other may be.
 *
 * STRICT says only that a null gives a null, so the functions whose other arguments never do are
 * listed by name.
 */
#include "postgres.h"

#include "access/table.h"
#include "access/transam.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "analyze/column_source.h"
#include "analyze/nullability.h"
#include "analyze/outer_joins.h"
#include "compat.h"
#include "util/words.h"

/* Whatever their arguments are. */
#define NEVER_NULL                                                                                 \
	"count row_number rank dense_rank percent_rank cume_dist concat now clock_timestamp "          \
	"statement_timestamp transaction_timestamp gen_random_uuid json_build_object "                 \
	"jsonb_build_object json_build_array jsonb_build_array"

/* If their arguments are numbers, strings or booleans, and none is null. */
#define NULL_FOR_NULL                                                                              \
	"lower upper length char_length btrim ltrim rtrim lpad rpad left right substr replace md5 "    \
	"abs round trunc ceil floor nextval random"
#define NULL_FOR_NULL_OPERATORS "+ - * / % || = <> < <= > >= ~~ !~~ ~~* !~~* ~ !~ ~* !~*"

/* If the group has a row, and no argument is null. */
#define NULL_FOR_NO_ROWS                                                                           \
	"min max sum avg bool_and bool_or every string_agg array_agg json_agg jsonb_agg"

static bool is_never_null(ColumnTest *test, const QueryScope *scope, const Node *expression);

static bool
is_builtin_among(Oid function, const char *names)
{
	return function < FirstNormalObjectId && words_contain(names, get_func_name(function));
}

static bool
var_is_never_null(ColumnTest *test, const QueryScope *scope, const Var *var)
{
	const Query *query = scope_above(scope, var->varlevelsup)->query;

	return query->commandType != CMD_MERGE && !var_reads_old_or_new(var) &&
		   query->groupingSets == NIL && !entry_is_null_extended(query, (int) var->varno) &&
		   column_test_var(test, scope, var);
}

/* A foreign table's constraints are not enforced. */
static bool
table_keeps_nulls_out(Oid relation, const char *name)
{
	Relation table = table_open(relation, AccessShareLock);
	AttrNumber column = get_attnum(relation, name);
	bool not_null = table->rd_rel->relkind != RELKIND_FOREIGN_TABLE && column > 0 &&
					column_is_not_null(RelationGetDescr(table), column - 1);

	table_close(table, NoLock);
	return not_null;
}

/*
 * A child of a plain table can drop the constraint.  A partition cannot, and may be one of too
 * many to lock.
 */
static bool
entry_is_never_null(ColumnTest *test, const QueryScope *scope, const RangeTblEntry *entry,
					AttrNumber column)
{
	const char *name;
	ListCell *cell;

	if (entry->rtekind != RTE_RELATION || column <= 0)
		return column == InvalidAttrNumber && entry->rtekind != RTE_FUNCTION;
	name = get_attname(entry->relid, column, false);
	if (!table_keeps_nulls_out(entry->relid, name))
		return false;
	if (!entry->inh)
		return true;
	if (entry->relkind == RELKIND_PARTITIONED_TABLE)
	{
		foreach(cell, find_all_inheritors(entry->relid, NoLock, NULL))
			if (get_rel_relkind(lfirst_oid(cell)) == RELKIND_FOREIGN_TABLE)
				return false;
		return true;
	}
	foreach(cell, find_all_inheritors(entry->relid, AccessShareLock, NULL))
		if (!table_keeps_nulls_out(lfirst_oid(cell), name))
			return false;
	return true;
}

/* For other types the same names can give null, as lower() does for a range. */
static bool
are_plain_values(ColumnTest *test, const QueryScope *scope, List *arguments)
{
	ListCell *cell;

	foreach(cell, arguments)
	{
		TYPCATEGORY category = TypeCategory(exprType(lfirst(cell)));

		if (category != TYPCATEGORY_NUMERIC && category != TYPCATEGORY_STRING &&
			category != TYPCATEGORY_BOOLEAN)
			return false;
	}
	return column_test_all(test, scope, arguments);
}

/* Infinity has no time of day. */
static bool
cast_is_never_null(ColumnTest *test, const QueryScope *scope, const FuncExpr *cast)
{
	if (TypeCategory(exprType(linitial(cast->args))) != TYPCATEGORY_DATETIME)
		return are_plain_values(test, scope, cast->args);
	return cast->funcresulttype != TIMEOID && cast->funcresulttype != TIMETZOID &&
		   column_test_all(test, scope, cast->args);
}

static bool
call_is_never_null(ColumnTest *test, const QueryScope *scope, const FuncExpr *call)
{
	if (call->funcid >= FirstNormalObjectId || call->funcvariadic)
		return false;
	if (call->funcformat == COERCE_EXPLICIT_CAST || call->funcformat == COERCE_IMPLICIT_CAST)
		return cast_is_never_null(test, scope, call);
	return is_builtin_among(call->funcid, NEVER_NULL) ||
		   (is_builtin_among(call->funcid, NULL_FOR_NULL) &&
			are_plain_values(test, scope, call->args));
}

static bool
operation_is_never_null(ColumnTest *test, const QueryScope *scope, const OpExpr *operation)
{
	return operation->opno < FirstNormalObjectId &&
		   words_contain(NULL_FOR_NULL_OPERATORS, get_opname(operation->opno)) &&
		   are_plain_values(test, scope, operation->args);
}

static bool
aggregate_is_never_null(ColumnTest *test, const QueryScope *scope, const Aggref *aggregate)
{
	if (is_builtin_among(aggregate->aggfnoid, NEVER_NULL))
		return true;
	return aggregate->agglevelsup == 0 && scope->query->groupClause != NIL &&
		   aggregate->aggfilter == NULL &&
		   is_builtin_among(aggregate->aggfnoid, NULL_FOR_NO_ROWS) &&
		   is_never_null(test, scope, (Node *) ((TargetEntry *) linitial(aggregate->args))->expr);
}

static bool
has_exactly_one_row(const Query *query)
{
	return query->hasAggs && query->setOperations == NULL && query->groupClause == NIL &&
		   query->groupingSets == NIL && query->havingQual == NULL && !query->hasTargetSRFs &&
		   query->limitCount == NULL && query->limitOffset == NULL;
}

static bool
sublink_is_never_null(ColumnTest *test, const QueryScope *scope, const SubLink *link)
{
	const Query *query = castNode(Query, link->subselect);

	if (link->subLinkType == EXPR_SUBLINK)
		return has_exactly_one_row(query) && column_test_output(test, scope, query, 1);
	return link->subLinkType == EXISTS_SUBLINK || link->subLinkType == ARRAY_SUBLINK;
}

static bool
case_is_never_null(ColumnTest *test, const QueryScope *scope, const CaseExpr *choice)
{
	ListCell *cell;

	foreach(cell, choice->args)
		if (!is_never_null(test, scope, (Node *) ((CaseWhen *) lfirst(cell))->result))
			return false;
	return is_never_null(test, scope, (Node *) choice->defresult);
}

static bool
any_is_never_null(ColumnTest *test, const QueryScope *scope, List *expressions)
{
	for (int i = list_length(expressions) - 1; i >= 0; i--)
		if (is_never_null(test, scope, list_nth(expressions, i)))
			return true;
	return false;
}

static bool
is_never_null(ColumnTest *test, const QueryScope *scope, const Node *expression)
{
	check_stack_depth();

	/* A grouping set makes null of any expression that it leaves out, even of a constant. */
	if (scope->query->groupingSets != NIL)
		return IsA(expression, GroupingFunc) ||
			   (IsA(expression, Aggref) && ((const Aggref *) expression)->agglevelsup == 0 &&
				is_builtin_among(((const Aggref *) expression)->aggfnoid, NEVER_NULL));

	switch (nodeTag(expression))
	{
		case T_Var:
			return var_is_never_null(test, scope, (const Var *) expression);
		case T_Const:
			return !((const Const *) expression)->constisnull;
		case T_FuncExpr:
			return call_is_never_null(test, scope, (const FuncExpr *) expression);
		case T_OpExpr:
			return operation_is_never_null(test, scope, (const OpExpr *) expression);
		case T_Aggref:
			return aggregate_is_never_null(test, scope, (const Aggref *) expression);
		case T_WindowFunc:
			return is_builtin_among(((const WindowFunc *) expression)->winfnoid, NEVER_NULL);
		case T_SubLink:
			return sublink_is_never_null(test, scope, (const SubLink *) expression);
		case T_CaseExpr:
			return case_is_never_null(test, scope, (const CaseExpr *) expression);
		case T_CoalesceExpr:
			return any_is_never_null(test, scope, ((const CoalesceExpr *) expression)->args);
		case T_MinMaxExpr:
			return any_is_never_null(test, scope, ((const MinMaxExpr *) expression)->args);
		case T_BoolExpr:
			return column_test_all(test, scope, ((const BoolExpr *) expression)->args);
		case T_RelabelType:
			return is_never_null(test, scope, (Node *) ((const RelabelType *) expression)->arg);
		case T_CoerceViaIO:
			return is_never_null(test, scope, (Node *) ((const CoerceViaIO *) expression)->arg);
		case T_CoerceToDomain:
			return is_never_null(test, scope, (Node *) ((const CoerceToDomain *) expression)->arg);
		case T_ArrayCoerceExpr:
			return is_never_null(test, scope, (Node *) ((const ArrayCoerceExpr *) expression)->arg);
		case T_CollateExpr:
			return is_never_null(test, scope, (Node *) ((const CollateExpr *) expression)->arg);
		case T_SQLValueFunction:
			return ((const SQLValueFunction *) expression)->op != SVFOP_CURRENT_SCHEMA;
		case T_NullTest:
		case T_BooleanTest:
		case T_DistinctExpr:
		case T_ArrayExpr:
		case T_RowExpr:
			return true;
		default:
			return false;
	}
}

bool
output_is_never_null(const Query *query, AttrNumber column)
{
	ColumnTest test = {is_never_null, entry_is_never_null};

	return column_test_output(&test, NULL, query, column);
}

bool
source_is_never_null(const Query *query, const Var *var)
{
	ColumnTest test = {is_never_null, entry_is_never_null};

	return column_test_var(&test, &(QueryScope){query}, var);
}
