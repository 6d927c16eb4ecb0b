/*
 * arguments.c
 *	  Unpacks arguments and packs results.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "api/arguments.h"
#include "codegen/staleness.h"
#include "plugin/parameter_point.h"
#include "reflection/parameter_object.h"

void
argument_require(FunctionCallInfo fcinfo, int position, const char *name)
{
	if (PG_ARGISNULL(position))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("argument \"%s\" must not be null", name));
}

char *
argument_text(FunctionCallInfo fcinfo, int position, const char *name)
{
	argument_require(fcinfo, position, name);
	return text_to_cstring(PG_GETARG_TEXT_PP(position));
}

char *
argument_optional_text(FunctionCallInfo fcinfo, int position)
{
	return PG_ARGISNULL(position) ? NULL : text_to_cstring(PG_GETARG_TEXT_PP(position));
}

Call *
argument_call(FunctionCallInfo fcinfo, int position)
{
	return call_begin(argument_text(fcinfo, position, "statement"));
}

Datum
call_with_retries(FunctionCallInfo fcinfo, const char *statement, Attempt attempt)
{
	int attempts = 0;
	Call *call;
	Datum result;

	do
	{
		fcinfo->isnull = false;
		call = call_begin(statement);
		result = attempt(fcinfo, call);
	} while (!call_end_attempt(call, &attempts));
	return result;
}

Value *
argument_value(FunctionCallInfo fcinfo, int position)
{
	return PG_ARGISNULL(position) ? value_null() : value_from_jsonb(PG_GETARG_JSONB_P(position));
}

Value *
call_parameter(Call *call, Value *given)
{
	if (statement_is_intercepted(call->statement, INTERCEPT_PARAMETERS))
		return intercept_parameter(call, call->statement, given);
	if (likely(call->statement->parameter_class == NULL))
		return given;
	call_blame(call, call->statement);
	return parameter_object_create(call->statement->parameter_class, given);
}

static Value *
parameter_from(FunctionCallInfo fcinfo, Call *call, Jsonb *jsonb)
{
	Value *given = jsonb ? value_from_jsonb(jsonb) : value_null();

	stale_check_caller(fcinfo, call->statement, given);
	return call_parameter(call, given);
}

Value *
argument_parameter(FunctionCallInfo fcinfo, int position, Call *call)
{
	return parameter_from(fcinfo, call,
						  PG_ARGISNULL(position) ? NULL : PG_GETARG_JSONB_P(position));
}

Value *
argument_lasting_parameter(FunctionCallInfo fcinfo, int position, Call *call)
{
	return parameter_from(fcinfo, call,
						  PG_ARGISNULL(position) ? NULL : PG_GETARG_JSONB_P_COPY(position));
}

List *
argument_texts(FunctionCallInfo fcinfo, int position, const char *element)
{
	ArrayIterator iterator;
	List *texts = NIL;
	Datum value;
	bool isnull;

	if (PG_ARGISNULL(position))
		return NIL;
	iterator = array_create_iterator(PG_GETARG_ARRAYTYPE_P(position), 0, NULL);
	while (array_iterate(iterator, &value, &isnull))
	{
		if (isnull)
			ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
					errmsg("%s must not be null", element));
		texts = lappend(texts, TextDatumGetCString(value));
	}
	return texts;
}

List *
argument_paths(FunctionCallInfo fcinfo, int position)
{
	return argument_texts(fcinfo, position, "a path to expand");
}

Paging
argument_page(FunctionCallInfo fcinfo, int position)
{
	int64 skip = PG_ARGISNULL(position) ? 0 : PG_GETARG_INT64(position);
	int64 take = PG_ARGISNULL(position + 1) ? PG_INT64_MAX : PG_GETARG_INT64(position + 1);

	if (skip < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_ROW_COUNT_IN_RESULT_OFFSET_CLAUSE),
				errmsg("skip must not be negative"));
	if (take < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_ROW_COUNT_IN_LIMIT_CLAUSE),
				errmsg("take must not be negative"));
	return (Paging){skip, take > PG_INT64_MAX - skip ? PG_INT64_MAX : skip + take};
}

Datum
result_jsonb(const Call *call, const Jsonb *jsonb)
{
	return PointerGetDatum(
		memcpy(MemoryContextAlloc(call->caller, VARSIZE(jsonb)), jsonb, VARSIZE(jsonb)));
}

Datum
result_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls)
{
	TupleDesc descriptor = fcinfo->flinfo->fn_extra;

	if (descriptor == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);

		get_call_result_type(fcinfo, NULL, &descriptor);
		fcinfo->flinfo->fn_extra = descriptor = BlessTupleDesc(descriptor);
		MemoryContextSwitchTo(caller);
	}
	return HeapTupleGetDatum(heap_form_tuple(descriptor, values, nulls));
}
