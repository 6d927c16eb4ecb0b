/*
 * explain.c
 *	  Collects the plans of a statement's queries.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "executor/bind.h"
#include "executor/plan_text.h"
#include "executor/result_keys.h"
#include "session/explain.h"
#include "session/selection.h"
#include "statement/callable.h"
#include "util/subxact.h"

typedef struct Explanation
{
	Call *call;
	Value *parameter;
	Paging page;
	MemoryContext memory;
	Table *seen; /* by SQL */
	List *lines;
} Explanation;

static void
add_lines(Explanation *explanation, int indent, const char *text)
{
	MemoryContext caller = MemoryContextSwitchTo(explanation->memory);

	for (const char *end; (end = strchr(text, '\n')) != NULL; text = end + 1)
		explanation->lines =
			lappend(explanation->lines, psprintf("%*s%.*s", indent, "", (int) (end - text), text));
	MemoryContextSwitchTo(caller);
}

static void
on_query(QueryRun *run)
{
	Explanation *explanation = run->call->observer;
	int level = run->call->level;
	const char *form = run->form ? run->form : "key by key";
	const char *name = psprintf("%s: %s", form, run->sql);

	if (table_get_name(explanation->seen, name) != NULL)
		return;
	table_put_name(explanation->seen, MemoryContextStrdup(explanation->memory, name), explanation);
	if (level > 0)
		add_lines(
			explanation, 0,
			psprintf("Nested select %s (level %d)\n  Form: %s\n", run->statement->id, level, form));
	add_lines(explanation, level > 0 ? 2 : 0,
			  run->query ? plan_text_actual(run) : plan_text_estimated(run));
}

static void
run_selection(void *arg)
{
	const Explanation *explanation = arg;
	Call *call = explanation->call;
	Selection selection;

	selection_init(&selection, call);
	selection.page = explanation->page;
	selection_bind(&selection, explanation->parameter);
	call_forgo_cache(call);
	selection_run(&selection);
}

static void
explain_command(Explanation *explanation, const SqlCommand *written)
{
	Call *call = explanation->call;
	Statement *statement = call->statement;
	SqlCommand command = statement->callable ? callable_rewrite(written) : *written;
	PreparedPlan *plan = plan_acquire(call, &command);
	QueryRun run;

	run_init(&run, call, statement, plan, bind_parameters(call, plan, &command));
	result_keys_aim_at_page(call, statement, plan, explanation->page, &run.goal);
	add_lines(explanation, 0, plan_text_estimated(&run));
}

List *
explain_statement(Call *call, Value *parameter, Paging page, bool run)
{
	Explanation explanation = {call, parameter, page, CurrentMemoryContext,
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
	call_after_routines(call);
	for (int i = 0; i < rendering.ncommands; i++)
		explain_command(&explanation, &rendering.commands[i]);
	return explanation.lines;
}
