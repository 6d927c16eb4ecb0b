/*
 * inspect.c
 *	  The functions that show what is loaded and what would run.
 */
#include "postgres.h"

#include "funcapi.h"
#include "utils/builtins.h"

#include "api/arguments.h"
#include "cache/shared_cache.h"
#include "mapper/library.h"
#include "monitor/stats.h"
#include "session/explain.h"

SQL_FUNCTION(pgbatis_list_statements);
SQL_FUNCTION(pgbatis_render);
SQL_FUNCTION(pgbatis_explain);
SQL_FUNCTION(pgbatis_clear_cache);

#define MAX_COLUMNS 8

static void
put_row(FunctionCallInfo fcinfo, Datum *values)
{
	const ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	bool nulls[MAX_COLUMNS] = {0};

	tuplestore_putvalues(set->setResult, set->setDesc, values, nulls);
}

Datum
pgbatis_list_statements(PG_FUNCTION_ARGS)
{
	Call *call;
	ListCell *namespace;
	ListCell *cell;

	InitMaterializedSRF(fcinfo, 0);
	call = call_begin(NULL);
	foreach(namespace, library_namespaces())
		foreach(cell, library_declarations(call->library, lfirst(namespace)))
		{
			const Declaration *declaration = lfirst(cell);

			if (declaration->kind == DECLARATION_STATEMENT)
				put_row(fcinfo, (Datum[]){CStringGetTextDatum(declaration->id),
										  CStringGetTextDatum(declaration->element->name),
										  CStringGetTextDatum(declaration->place.mapper),
										  Int32GetDatum(declaration->place.line)});
		}
	call_end(call);
	return (Datum) 0;
}

/* (statement, params) */
Datum
pgbatis_render(PG_FUNCTION_ARGS)
{
	Call *call = argument_call(fcinfo, 0);
	SqlCommand command;
	Value **arguments;
	Datum values[2];
	bool nulls[2] = {false, false};
	Datum row;

	stats_expect_call(NULL);
	command =
		render_for_display(call->statement, argument_parameter(fcinfo, 1, call), &call->render);
	arguments = palloc(command.narguments * sizeof(Value *));
	for (int i = 0; i < command.narguments; i++)
		arguments[i] = command.arguments[i].value;
	values[0] = CStringGetTextDatum(command.sql);
	values[1] = JsonbPGetDatum(value_to_jsonb(value_list(arguments, command.narguments)));
	MemoryContextSwitchTo(call->caller);
	row = result_row(fcinfo, values, nulls);
	call_end(call);
	return row;
}

/* (statement, params, run [, skip, take]) */
Datum
pgbatis_explain(PG_FUNCTION_ARGS)
{
	Call *call;
	ListCell *cell;

	InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
	call = argument_call(fcinfo, 0);
	stats_expect_call(NULL);
	foreach(cell, explain_statement(call, argument_parameter(fcinfo, 1, call),
									PG_NARGS() > 3 ? argument_page(fcinfo, 3) : WHOLE_PAGE,
									!PG_ARGISNULL(2) && PG_GETARG_BOOL(2)))
		put_row(fcinfo, (Datum[]){CStringGetTextDatum(lfirst(cell))});
	call_end(call);
	return (Datum) 0;
}

Datum
pgbatis_clear_cache(PG_FUNCTION_ARGS)
{
	local_cache_clear();
	shared_cache_clear();
	PG_RETURN_VOID();
}
