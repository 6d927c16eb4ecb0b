/*
 * sql_caller.c
 *	  Traces a call back to the body that it was parsed from.
 *
 * A function in SQL does not say who it is, but the query that makes the call does.  Either that
 * query is the function's body, or the planner has inlined the function: then the plan depends on
 * the function, and the call still has the position that it has in the body.  A function sees its
 * query if it is in FROM or returns a set.
 */
#include "postgres.h"

#include "nodes/execnodes.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "codegen/sql_caller.h"
#include "codegen/sql_name.h"
#include "util/words.h"

/*
 * The statement is a constant, and the parameter is to_jsonb of an argument, or a subquery that
 * COALESCE may be around.
 */
bool
sql_caller_is_possible(FunctionCallInfo fcinfo, bool *is_whole)
{
	const Node *call = (const Node *) fcinfo->flinfo->fn_expr;
	List *arguments = call != NULL && IsA(call, FuncExpr) ? ((const FuncExpr *) call)->args : NIL;
	const Node *parameter;

	if (list_length(arguments) < 2 || !IsA(linitial(arguments), Const))
		return false;
	parameter = lsecond(arguments);
	if (IsA(parameter, CoalesceExpr))
		parameter = linitial(((const CoalesceExpr *) parameter)->args);
	*is_whole = IsA(parameter, FuncExpr) && ((const FuncExpr *) parameter)->funcid == F_TO_JSONB;
	return *is_whole || IsA(parameter, SubPlan) ||
		   (IsA(parameter, Param) && ((const Param *) parameter)->paramkind == PARAM_EXEC);
}

static bool
depends_on(const PlannedStmt *plan, Oid function)
{
	uint32 hash = GetSysCacheHashValue1(PROCOID, ObjectIdGetDatum(function));
	ListCell *cell;

	foreach(cell, plan->invalItems)
	{
		const PlanInvalItem *item = lfirst(cell);

		if (item->cacheId == PROCOID && item->hashValue == hash)
			return true;
	}
	return false;
}

/* Whether the text has the call at the position that the parser noted for it. */
static bool
has_call(const char *text, const FuncExpr *call)
{
	const char *start = psprintf("pgbatis.%s(", get_func_name(call->funcid));

	return text != NULL && call->location >= 0 && call->location < strlen(text) &&
		   strncmp(text + call->location, start, strlen(start)) == 0;
}

/*
 * 0.1.0 calls select_list where it cannot see its query.  It takes a copy of the body to have both
 * the call and the last constant at their positions.
 */
static bool
ends_as_call(const char *text, const FuncExpr *call)
{
	const CoalesceExpr *parameter = lsecond(call->args);
	const Const *last = IsA(parameter, CoalesceExpr) ? llast(parameter->args) : NULL;

	return last != NULL && IsA(last, Const) && last->location >= 0 &&
		   last->location < strlen(text) && strcmp(text + last->location, "'{}')))\n") == 0;
}

static bool
comes_from(const FuncExpr *call, const EState *query, const StoredFunction *function)
{
	if (!has_call(function->source, call))
		return false;
	if (query == NULL)
		return ends_as_call(function->source, call);
	if (has_call(query->es_sourceText, call))
		return strcmp(query->es_sourceText, function->source) == 0;
	return query->es_plannedstmt != NULL && depends_on(query->es_plannedstmt, function->oid);
}

StoredFunction *
sql_caller_find(FunctionCallInfo fcinfo, const Statement *statement)
{
	const ReturnSetInfo *set = (const ReturnSetInfo *) fcinfo->resultinfo;
	const EState *query =
		set != NULL && IsA(set, ReturnSetInfo) ? set->econtext->ecxt_estate : NULL;
	ListCell *cell;

	foreach(cell, stored_functions_named(sql_name_by_capitals(words_last_part(statement->id))))
	{
		StoredFunction *function = lfirst(cell);

		if (function->signature.generator == GENERATOR_FUNCTIONS &&
			strcmp(function->statement, statement->id) == 0 &&
			comes_from((const FuncExpr *) fcinfo->flinfo->fn_expr, query, function))
			return function;
	}
	return NULL;
}
