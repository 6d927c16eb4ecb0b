/*
 * select.c
 *	  The functions that return a statement's results as one value.
 */
#include "postgres.h"

#include "api/arguments.h"
#include "loader/lazy_reference.h"
#include "session/document.h"
#include "util/limit.h"

SQL_FUNCTION(pgbatis_select_one);
SQL_FUNCTION(pgbatis_select_list);
SQL_FUNCTION(pgbatis_select_json);
SQL_FUNCTION(pgbatis_select_map);
SQL_FUNCTION(pgbatis_select_count);

static inline Datum
call_statement(FunctionCallInfo fcinfo, Attempt attempt)
{
	return call_with_retries(fcinfo, argument_text(fcinfo, 0, "statement"), attempt);
}

/* (statement, params, expand [, skip, take]) */
static Datum
select_document(FunctionCallInfo fcinfo, Call *call, DocumentKind kind)
{
	DocumentOptions options = {kind, kind == DOCUMENT_ONE ? WHOLE_PAGE : argument_page(fcinfo, 3),
							   argument_paths(fcinfo, 2)};
	NullableDatum document;

	call_follow_volatility(call, fcinfo->flinfo->fn_oid);
	document = document_select(call, argument_parameter(fcinfo, 1, call), &options, call->caller);
	fcinfo->isnull = document.isnull;
	return document.value;
}

static Datum
select_one(FunctionCallInfo fcinfo, Call *call)
{
	return select_document(fcinfo, call, DOCUMENT_ONE);
}

static Datum
select_list(FunctionCallInfo fcinfo, Call *call)
{
	return select_document(fcinfo, call, DOCUMENT_LIST);
}

static Datum
select_json(FunctionCallInfo fcinfo, Call *call)
{
	return select_document(fcinfo, call, DOCUMENT_JSON_LIST);
}

Datum
pgbatis_select_one(PG_FUNCTION_ARGS)
{
	return call_statement(fcinfo, select_one);
}

Datum
pgbatis_select_list(PG_FUNCTION_ARGS)
{
	return call_statement(fcinfo, select_list);
}

Datum
pgbatis_select_json(PG_FUNCTION_ARGS)
{
	return call_statement(fcinfo, select_json);
}

/* As in MyBatis, a result without the property has the key "null". */
static JsonbValue
key_of(Call *call, JsonbValue *result, const char *property)
{
	Value *object = value_from_jsonb_value(result);
	Value *key;

	if (object->kind != VALUE_MAP && object->kind != VALUE_NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("a result that is %s has no property \"%s\"", value_kind_name(object),
					   property));
	key = reference_get_property(call, object, property);
	key = value_to_string(key ? key : value_null());
	return (JsonbValue){.type = jbvString,
						.val.string = {key->string.length, unconstify(char *, key->string.data)}};
}

static Datum
select_map(FunctionCallInfo fcinfo, Call *call)
{
	const char *property = argument_text(fcinfo, 2, "key");
	DocumentOptions options = {DOCUMENT_LIST, WHOLE_PAGE, argument_paths(fcinfo, 3)};
	Jsonb *list = DatumGetJsonbP(
		document_select(call, argument_parameter(fcinfo, 1, call), &options, call->scratch).value);
	JsonbIterator *iterator = JsonbIteratorInit(&list->root);
	JsonbParseState *state = NULL;
	JsonbIteratorToken token;
	JsonbValue result;

	pushJsonbValue(&state, WJB_BEGIN_OBJECT, NULL);
	while ((token = JsonbIteratorNext(&iterator, &result, true)) != WJB_DONE)
	{
		JsonbValue key;

		if (token != WJB_ELEM)
			continue;
		key = key_of(call, &result, property);
		pushJsonbValue(&state, WJB_KEY, &key);
		pushJsonbValue(&state, WJB_VALUE, &result);
		limit_check_memory(call->memory, 0);
	}
	return result_jsonb(call, JsonbValueToJsonb(pushJsonbValue(&state, WJB_END_OBJECT, NULL)));
}

/* (statement, params, key, expand) */
Datum
pgbatis_select_map(PG_FUNCTION_ARGS)
{
	return call_statement(fcinfo, select_map);
}

static Datum
select_count(FunctionCallInfo fcinfo, Call *call)
{
	int64 count = document_count(call, argument_parameter(fcinfo, 1, call));

	/* A bigint may be passed by reference. */
	MemoryContextSwitchTo(call->caller);
	return Int64GetDatum(count);
}

/* (statement, params) */
Datum
pgbatis_select_count(PG_FUNCTION_ARGS)
{
	return call_statement(fcinfo, select_count);
}
