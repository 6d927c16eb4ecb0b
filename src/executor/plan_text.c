/*
 * plan_text.c
 *	  Hands started queries to the server's EXPLAIN code.
 */
#include "postgres.h"

#include "commands/explain.h"
#include "executor/executor.h"
#include "utils/snapmgr.h"

#include "compat.h"
#include "executor/plan_text.h"

#ifdef HAS_EXPLAIN_STATE_H
#include "commands/explain_state.h"
#endif

static void
print_query(StringInfo out, QueryDesc *query, bool actual)
{
	ExplainState *state = NewExplainState();

	state->analyze = state->timing = actual;
	ExplainPrintPlan(state, query);
	ExplainPrintJITSummary(state, query);
	appendStringInfoString(out, state->str->data);
}

char *
plan_text_estimated(QueryRun *run)
{
	PreparedPlan *plan = run->plan;
	StringInfo out = makeStringInfo();
	ListCell *cell;

	if (plan->info.command == CMD_UTILITY)
		return pstrdup("Utility statements have no plan\n");
	if (run->cached == NULL && plan->info.read_only)
		run->cached = plan_for_goal(plan, run->parameters, run->goal, &run->sql);
	else if (run->cached == NULL)
		run->cached = GetCachedPlan(plan->source, run->parameters, CurrentResourceOwner, NULL);

	foreach(cell, run->cached->stmt_list)
	{
		QueryDesc *query;

		/* A rule can add a NOTIFY. */
		if (((PlannedStmt *) lfirst(cell))->commandType == CMD_UTILITY)
			continue;
		PushActiveSnapshot(GetTransactionSnapshot());
		query = CreateQueryDesc(lfirst(cell), run->sql, GetActiveSnapshot(), InvalidSnapshot,
								None_Receiver, run->parameters, NULL, 0);
		ExecutorStart(query, EXEC_FLAG_EXPLAIN_ONLY);
		print_query(out, query, false);
		ExecutorEnd(query);
		FreeQueryDesc(query);
		PopActiveSnapshot();
	}
	run_drop_plan(run);
	return out->data;
}

char *
plan_text_actual(const QueryRun *run)
{
	StringInfo out = makeStringInfo();

	print_query(out, run->query, true);
	return out->data;
}
