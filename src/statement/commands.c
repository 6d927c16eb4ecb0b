/*
 * commands.c
 *	  Sends each command's rows where they belong: to a result map, to keys or to OUT parameters.
 *
 * Each command is prepared when its turn comes, since it may use what an earlier one has made.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "executor/bind.h"
#include "executor/query_run.h"
#include "statement/callable.h"
#include "statement/commands.h"
#include "statement/generated_keys.h"
#include "statement/returning_order.h"

typedef struct Progress
{
	Call *call;
	Statement *statement;
	Value *parameter;
	Outcome *outcome;
	int nresult_sets;
	List *lists; /* of Results, where there are several maps */
	GeneratedKeys keys;
} Progress;

static Results *
create_results(Call *call)
{
	return memset(arena_take(&call->graph.arena, sizeof(Results)), 0, sizeof(Results));
}

/* The first result sets have a map each.  Later ones have names, by which mappings wait for them.
 */
static void
direct_result_set(Progress *progress, QueryRun *run)
{
	const Statement *statement = progress->statement;
	Table *awaited = progress->call->graph.awaited_sets;
	int position = progress->nresult_sets++;
	Results *results = progress->outcome->results;

	run->fold.outermost = results;
	if (position < list_length(statement->result_maps))
	{
		if (list_length(statement->result_maps) > 1)
		{
			results = create_results(progress->call);
			progress->lists = lappend(progress->lists, results);
		}
		run_fold_into(run, list_nth(statement->result_maps, position), results);
		run->fold.page = progress->outcome->page;
		run->fold.counting = progress->outcome->counting;
	}
	else if (position < list_length(statement->result_sets) && awaited != NULL)
	{
		const Mapping *mapping =
			table_get_name(awaited, list_nth(statement->result_sets, position));

		if (mapping == NULL)
			return;
		run_fold_into(run, mapping->nested, create_results(progress->call));
		run->fold.linked = mapping;
	}
}

/* Returns the number of columns that are returned after the keys. */
static int
ask_for_keys(Call *call, const Statement *statement, SqlCommand *command, PreparedPlan **plan)
{
	const char *written = command->sql;
	int nadded;

	if ((*plan)->source->resultDesc == NULL)
		*command = keys_add_returning(statement, command, *plan);
	nadded = returning_order_add_columns(call, *plan, command);
	if (command->sql != written)
		*plan = plan_acquire(call, command);
	return nadded;
}

static void
run_command(Progress *progress, const SqlCommand *written, bool first)
{
	Call *call = progress->call;
	Statement *statement = progress->statement;
	Outcome *outcome = progress->outcome;
	SqlCommand command = statement->callable ? callable_rewrite(written) : *written;
	PreparedPlan *plan = plan_acquire(call, &command);
	bool has_outputs = statement->callable && callable_has_outputs(written);
	bool gives_keys = outcome->results == NULL && statement->use_generated_keys && !has_outputs &&
					  keys_come_from(&progress->keys, statement, plan);
	bool had_result_set = progress->nresult_sets > 0;
	int nadded = gives_keys ? ask_for_keys(call, statement, &command, &plan) : 0;
	QueryRun run;

	run_init(&run, call, statement, plan, bind_parameters(call, plan, &command));
	run.collects = has_outputs || gives_keys;
	if (!run.collects && outcome->results != NULL && plan->source->resultDesc != NULL)
		direct_result_set(progress, &run);
	run_execute(&run);

	if (first && plan->info.command != CMD_SELECT && plan->source->commandTag != CMDTAG_CALL)
		outcome->row_count = (int64) run.processed;
	if (!had_result_set)
		outcome->count = run.fold.count;
	if (gives_keys && run.collected != NIL)
	{
		returning_order_check(&run, nadded);
		keys_add_rows(&progress->keys, run.collected_columns->natts - nadded, run.collected);
	}
	if (has_outputs && outcome->results == NULL)
	{
		callable_store_outputs(call, statement, written, &run, progress->parameter,
							   outcome->read_cursor);
		outcome->changed = true;
	}
}

/* Several result sets are a list of lists, and one is itself. */
static void
gather_lists(const Progress *progress)
{
	Arena *arena = &progress->call->graph.arena;
	Results *results = progress->outcome->results;
	ListCell *cell;

	if (list_length(progress->lists) == 1)
	{
		results->list = ((Results *) linitial(progress->lists))->list;
		results->state = ((Results *) linitial(progress->lists))->state;
		return;
	}
	progress->outcome->count = list_length(progress->lists);
	foreach(cell, progress->lists)
	{
		GraphObject *list = object_create(arena, &list_shape);
		DeferredLoad *deferred = arena_take(arena, sizeof(DeferredLoad));

		*deferred = (DeferredLoad){.results = lfirst(cell)};
		object_values(list)[0] = PointerGetDatum(deferred);
		list->states[0] = SLOT_IS_SET;
		results->list = PointerGetDatum(object_list_append(results_list(results), list));
	}
}

void
commands_run(Call *call, Statement *statement, Value *parameter, Rendering rendering,
			 Outcome *outcome)
{
	Progress progress = {call, statement, parameter, outcome};
	int npins = list_length(call->plan_pins);

	/* Objects of another statement may still wait for a result set that it never returned. */
	call->graph.awaited_sets = call->graph.waiting = NULL;
	call->dependencies.repeatable = false;
	progress.keys.of_several_commands = rendering.ncommands > 1;
	for (int i = 0; i < rendering.ncommands; i++)
	{
		CHECK_FOR_INTERRUPTS();
		call_blame(call, statement);
		run_command(&progress, &rendering.commands[i], i == 0);
		call_release_plans(call, npins);
	}
	call->graph.awaited_sets = call->graph.waiting = NULL;
	if (progress.lists != NIL)
		gather_lists(&progress);
	if (progress.keys.rows != NIL && !progress.keys.in_doubt)
	{
		keys_store(statement, &progress.keys, parameter);
		outcome->changed = true;
	}
}
