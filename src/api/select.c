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

/* (statement, params, expand [, skip, take]) */
static Datum
select_document(FunctionCallInfo fcinfo, DocumentKind kind)
{
	NullableDatum document;
	int attempts = 0;
	Call *call;

	do
	{
		DocumentOptions options;

		call = argument_call(fcinfo, 0);
		call_follow_volatility(call, fcinfo->flinfo->fn_oid);
		options =
			(DocumentOptions){kind, kind == DOCUMENT_ONE ? WHOLE_PAGE : argument_page(fcinfo, 3),
							  argument_paths(fcinfo, 2)};
		document =
			document_select(call, argument_parameter(fcinfo, 1, call), &options, call->caller);
	} while (!call_end_attempt(call, &attempts));
	fcinfo->isnull = document.isnull;
	return document.value;
}

Datum
pgbatis_select_one(PG_FUNCTION_ARGS)
{
	return select_document(fcinfo, DOCUMENT_ONE);
}

Datum
pgbatis_select_list(PG_FUNCTION_ARGS)
{
	return select_document(fcinfo, DOCUMENT_LIST);
}

Datum
pgbatis_select_json(PG_FUNCTION_ARGS)
{
	return select_document(fcinfo, DOCUMENT_JSON_LIST);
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
	Datum map;
	int attempts = 0;
	Call *call;

	do
	{
		call = argument_call(fcinfo, 0);
		map = select_map(fcinfo, call);
	} while (!call_end_attempt(call, &attempts));
	return map;
}

/* (statement, params) */
Datum
pgbatis_select_count(PG_FUNCTION_ARGS)
{
	int64 count;
	int attempts = 0;
	Call *call;

	do
	{
		call = argument_call(fcinfo, 0);
		count = document_count(call, argument_parameter(fcinfo, 1, call));
	} while (!call_end_attempt(call, &attempts));
	PG_RETURN_INT64(count);
}
