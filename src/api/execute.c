/*
 * execute.c
 *	  The functions that run a statement for its effects.
 */
#include "postgres.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "api/arguments.h"
#include "monitor/stats.h"
#include "session/write.h"

SQL_FUNCTION(pgbatis_execute);
SQL_FUNCTION(pgbatis_execute_batch);

/* (statement, params) */
Datum
pgbatis_execute(PG_FUNCTION_ARGS)
{
	Call *call = argument_call(fcinfo, 0);
	Written written = write_execute(call, argument_parameter(fcinfo, 1, call));
	Datum values[] = {Int64GetDatum(written.row_count), PG_GETARG_DATUM(1)};
	bool nulls[] = {false, PG_ARGISNULL(1) && written.parameter == NULL};

	if (written.parameter != NULL)
		values[1] = result_jsonb(call, value_to_jsonb(written.parameter));
	call_end(call);
	return result_row(fcinfo, values, nulls);
}

static void
execute_element(Call *call, JsonbValue *element, const ReturnSetInfo *set)
{
	Written written = write_execute(call, call_parameter(call, value_from_jsonb_value(element)));
	Jsonb *parameter;
	Datum values[2];
	bool nulls[2] = {false, false};

	if (written.parameter != NULL)
		parameter = value_to_jsonb(written.parameter);
	else
		parameter = JsonbValueToJsonb(element);
	values[0] = Int64GetDatum(written.row_count);
	values[1] = JsonbPGetDatum(parameter);
	tuplestore_putvalues(set->setResult, set->setDesc, values, nulls);
}

static void
execute_elements(Call *call, Jsonb *elements, const ReturnSetInfo *set, volatile int *index)
{
	MemoryContext memory =
		AllocSetContextCreate(call->scratch, "pgbatis element", ALLOCSET_DEFAULT_SIZES);
	JsonbIterator *iterator = JsonbIteratorInit(&elements->root);
	JsonbIteratorToken token;
	JsonbValue element;

	while ((token = JsonbIteratorNext(&iterator, &element, true)) != WJB_DONE)
	{
		if (token != WJB_ELEM)
			continue;
		CHECK_FOR_INTERRUPTS();
		MemoryContextSwitchTo(memory);
		stats_expect_call(call->statement);
		execute_element(call, &element, set);
		MemoryContextSwitchTo(call->scratch);
		MemoryContextReset(memory);
		++*index;
	}
}

/* (statement, params) */
Datum
pgbatis_execute_batch(PG_FUNCTION_ARGS)
{
	Call *call;
	Jsonb *elements;
	volatile int index = 0;

	argument_require(fcinfo, 1, "params");
	InitMaterializedSRF(fcinfo, 0);
	call = argument_call(fcinfo, 0);
	elements = PG_GETARG_JSONB_P(1);
	if (!JB_ROOT_IS_ARRAY(elements) || JB_ROOT_IS_SCALAR(elements))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("params of a batch must be an array"),
				errhint("The statement runs once for each element."));

	PG_TRY();
	{
		execute_elements(call, elements, (ReturnSetInfo *) fcinfo->resultinfo, &index);
	}
	PG_CATCH();
	{
		error_prefix(call->caller, psprintf("batch element at index %d", index));
	}
	PG_END_TRY();
	call_end(call);
	return (Datum) 0;
}
