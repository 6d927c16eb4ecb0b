/*
 * write.c
 *	  Runs a statement with its <selectKey>.
 */
#include "postgres.h"

#include "utils/datum.h"

#include "emit/emit.h"
#include "executor/timeout.h"
#include "loader/query_stack.h"
#include "loader/result_loader.h"
#include "mapper/statement_reads.h"
#include "monitor/stats.h"
#include "plugin/parameter_point.h"
#include "plugin/result_point.h"
#include "reflection/parameter_object.h"
#include "render/key_guard.h"
#include "session/write.h"
#include "statement/commands.h"
#include "statement/generated_keys.h"

/* A scalar binds as the type of its column, except that a string binds like any other. */
static Value *
result_value(Call *call, GraphObject *result)
{
	Writer writer;
	Content content;

	writer_init(&writer, CurrentMemoryContext, call->memory);
	writer.quotes_big_numbers =
		call->statement->big_numbers_as_strings && !call->statement->select_key->key_before;
	view_result(&writer.view, result, NULL, &content);
	if (content.kind == CONTENT_VALUE && content.type->format != FORMAT_TEXT)
		return value_from_datum(
			datumCopy(content.datum, content.type->by_value, content.type->length),
			content.type->oid);
	return value_from_jsonb(DatumGetJsonbP(emit_jsonb(&writer, &content, CurrentMemoryContext)));
}

/* MyBatis passes a list in a map.  A selected key goes there, for the statement alone to see. */
static Value *
wrap_list(Value *list)
{
	static const char *const names[] = {"list", "collection", "array"};
	Value *map = value_map();

	for (int i = 0; i < lengthof(names); i++)
		value_map_put(map, names[i], (int) strlen(names[i]), list);
	return map;
}

/* Returns the parameter with the key in it. */
static Value *
select_key(Call *call, Statement *statement, Value *parameter)
{
	BoundSql bound;
	ResultLoader *loader;
	uint32 count;

	stats_enter(statement);
	stats_of(statement)->calls++;
	loader_bind(call, statement,
				statement_is_intercepted(statement, INTERCEPT_PARAMETERS)
					? intercept_parameter(call, statement, parameter)
					: parameter,
				NULL, &bound);
	loader = loader_create(call, &bound);
	loader_run(call, &bound, loader);

	count = object_list_length(results_list(&loader->results));
	if (count != 1)
		ereport(ERROR, errcode(count == 0 ? ERRCODE_NO_DATA_FOUND : ERRCODE_CARDINALITY_VIOLATION),
				errmsg("<selectKey> returned %u results, and not one", count));
	if (parameter->kind == VALUE_LIST)
		parameter = wrap_list(parameter);
	keys_store_selected(statement, result_value(call, results_list(&loader->results)), parameter);
	if (statement->parameter_class != NULL)
		parameter_object_settle(parameter, NULL);
	stats_leave();
	return parameter;
}

static Value *
select_key_in_turn(Call *call, Value *parameter, bool before)
{
	Statement *key = call->statement->select_key;

	if (key == NULL || key->key_before != before || key->key_properties == NIL)
		return parameter;
	if (before)
		key_guard_check(call->statement, parameter);
	snapshot_note_effects(&call->snapshot);
	parameter = select_key(call, key, parameter->kind == VALUE_NULL ? value_map() : parameter);
	call_blame(call, call->statement);
	return parameter;
}

Value *
write_select_key_first(Call *call, Value *parameter)
{
	return select_key_in_turn(call, parameter, true);
}

void
write_select_key_last(Call *call, Value *parameter)
{
	select_key_in_turn(call, parameter, false);
}

static Value *
read_cursor(Call *call, Statement *statement, const ResultMap *map, const char *name)
{
	Results *results = arena_take(&call->graph.arena, sizeof(Results));
	Writer writer;
	Content list;
	QueryRun run;

	*results = (Results){0};
	run_init(&run, call, statement, NULL, NULL);
	run_fold_into(&run, map, results);
	run_cursor(&run, name);
	intercept_results(call, statement, results);
	query_stack_drain(call, results);
	list = view_results(results, NULL);
	writer_init(&writer, CurrentMemoryContext, call->memory);
	writer.quotes_big_numbers = statement->big_numbers_as_strings;
	return value_from_jsonb(DatumGetJsonbP(emit_jsonb(&writer, &list, CurrentMemoryContext)));
}

typedef struct WriteWork
{
	Call *call;
	Value *parameter;
	Outcome outcome;
} WriteWork;

static void
run_statement(void *arg)
{
	WriteWork *work = arg;
	Call *call = work->call;
	Rendering rendering;

	/* The results of an OUT cursor may have nested selects. */
	if (call->statement->callable)
		call->render.root =
			statement_reads_below(call->statement, work->parameter, CurrentMemoryContext);
	rendering = render_statement(call->statement, work->parameter, &call->render);
	call_after_routines(call);
	commands_run(call, call->statement, work->parameter, rendering, &work->outcome);
}

static bool
gives_values_back(const Statement *statement)
{
	return statement->select_key != NULL || statement->use_generated_keys || statement->callable;
}

Written
write_execute(Call *call, Value *parameter)
{
	Statement *statement = call->statement;
	Statement *key = statement->select_key;
	ArenaMark mark = arena_mark(&call->graph.arena);
	WriteWork work = {call, .outcome.read_cursor = read_cursor};
	bool changed;

	stats_count_call(statement);
	call_blame(call, statement);
	key_guard_check(statement, parameter);
	call_flush_caches(call);
	snapshot_note_effects(&call->snapshot);

	/* Without a parameter, there is still somewhere for keys to go. */
	if (parameter->kind == VALUE_NULL && gives_values_back(statement))
		parameter = value_map();
	if (key != NULL && key->key_properties == NIL)
		key = NULL;

	work.parameter = key != NULL && key->key_before ? select_key(call, key, parameter) : parameter;
	timeout_run(statement, 1, run_statement, &work);
	if (work.outcome.changed && statement->parameter_class != NULL)
		parameter_object_settle(parameter, &call->routines);
	if (key != NULL && !key->key_before)
		select_key(call, key, parameter);
	if (statement->big_numbers_as_strings && gives_values_back(statement))
		parameter = big_numbers_quote_columns(parameter);

	call_forget_results(call, mark);
	call_release_plans(call, 0);
	call_blame(call, statement);
	changed = key != NULL || work.outcome.changed ||
			  (statement_is_intercepted(statement, INTERCEPT_PARAMETERS) &&
			   parameter->kind != VALUE_NULL);
	return (Written){work.outcome.row_count, changed ? parameter : NULL};
}
