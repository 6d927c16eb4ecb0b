/*
 * explain.c
 *	  Sends a statement's queries through EXPLAIN.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "executor/bind.h"
#include "session/explain.h"
#include "session/selection.h"
#include "statement/callable.h"
#include "util/subxact.h"

typedef struct Explanation
{
	Call *call;
	Value *parameter;
	bool run;
	MemoryContext memory;
	Table *seen; /* by SQL */
	List *lines;
} Explanation;

static void
add_line(Explanation *explanation, int indent, const char *text)
{
	MemoryContext caller = MemoryContextSwitchTo(explanation->memory);

	explanation->lines = lappend(explanation->lines, psprintf("%*s%s", indent, "", text));
	MemoryContextSwitchTo(caller);
}

static void
add_plan(Explanation *explanation, const PreparedPlan *plan, ParamListInfo parameters, int indent)
{
	const QueryInfo *info = &plan->info;
	bool analyse = explanation->run && info->read_only && !info->is_volatile;
	SPIExecuteOptions options = {.params = parameters};

	if (info->command == CMD_UTILITY)
	{
		add_line(explanation, indent, "Utility statements have no plan");
		return;
	}
	SPI_connect();
	SPI_execute_extended(
		psprintf("EXPLAIN (ANALYZE %s) %s", analyse ? "on" : "off", plan->source->query_string),
		&options);
	for (uint64 row = 0; row < SPI_processed; row++)
		add_line(explanation, indent,
				 SPI_getvalue(SPI_tuptable->vals[row], SPI_tuptable->tupdesc, 1));
	SPI_finish();
}

static void
on_query(Call *call, const Statement *statement, const PreparedPlan *plan, ParamListInfo parameters)
{
	Explanation *explanation = call->observer;
	const char *sql = plan->source->query_string;

	if (table_get_name(explanation->seen, sql) != NULL)
		return;
	table_put_name(explanation->seen, MemoryContextStrdup(explanation->memory, sql), explanation);
	if (call->level > 0)
		add_line(explanation, 0,
				 psprintf("Nested select %s (level %d)", statement->id, call->level));
	add_plan(explanation, plan, parameters, call->level > 0 ? 2 : 0);
}

static void
run_selection(void *arg)
{
	const Explanation *explanation = arg;
	Call *call = explanation->call;
	ResourceOwner outer = call->owner;
	Selection selection;

	/* What it takes must go with the subtransaction. */
	call->owner = CurrentResourceOwner;
	selection_init(&selection, call);
	selection_bind(&selection, explanation->parameter);
	call->wants_cache = false;
	selection_run(&selection);
	call_forget_snapshot(call);
	call->owner = outer;
}

List *
explain_statement(Call *call, Value *parameter, bool run)
{
	Explanation explanation = {call, parameter, run, CurrentMemoryContext,
							   table_new(CurrentMemoryContext)};
	Rendering rendering;

	if (run && call->statement->kind == STATEMENT_SELECT)
	{
		ErrorData *error;

		call->observe = on_query;
		call->observer = &explanation;
		error = subxact_try(run_selection, &explanation, true);
		if (error != NULL)
			ReThrowError(error);
		return explanation.lines;
	}

	rendering = render_statement(call->statement, parameter, &call->render);
	for (int i = 0; i < rendering.ncommands; i++)
	{
		SqlCommand command = call->statement->callable ? callable_rewrite(&rendering.commands[i])
													   : rendering.commands[i];
		const PreparedPlan *plan = plan_acquire(call, &command);

		add_plan(&explanation, plan, bind_parameters(call, plan, &command), 0);
	}
	return explanation.lines;
}
