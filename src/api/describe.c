/*
 * describe.c
 *	  The function that gives the JSON Schemas of a statement's parameter and results.
 */
#include "postgres.h"

#include "api/arguments.h"
#include "check/check_mappers.h"
#include "describe/parameter_schema.h"
#include "describe/result_schema.h"
#include "monitor/stats.h"

SQL_FUNCTION(pgbatis_describe);

/* (statement) */
Datum
pgbatis_describe(PG_FUNCTION_ARGS)
{
	Call *call = argument_call(fcinfo, 0);
	Value *schemas = value_map();
	Datum result;
	int level;

	stats_expect_call(NULL);
	if (call->statement->fault != NULL)
		fault_raise(call->statement->fault, &call->where);
	level = check_begin_quiet();
	schema_set(schemas, "parameters", parameter_schema(call->statement));
	schema_set(schemas, "result", result_schema(call->statement));
	check_end_quiet(level);
	result = result_jsonb(call, value_to_jsonb(schemas));
	call_end(call);
	return result;
}
