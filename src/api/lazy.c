/*
 * lazy.c
 *	  The functions that work on documents with lazy references.  All but set_property are strict.
 */
#include "postgres.h"

#include "api/arguments.h"
#include "loader/lazy_reference.h"

SQL_FUNCTION(pgbatis_resolve);
SQL_FUNCTION(pgbatis_expand);
SQL_FUNCTION(pgbatis_get_property);
SQL_FUNCTION(pgbatis_set_property);

/* NULL is SQL NULL. */
static Datum
return_value(FunctionCallInfo fcinfo, const Call *call, Value *value)
{
	if (value == NULL)
		PG_RETURN_NULL();
	return result_jsonb(call, value_to_jsonb(value));
}

static Datum
resolve(FunctionCallInfo fcinfo, Call *call)
{
	Jsonb *result = reference_resolve(call, argument_value(fcinfo, 0), call->caller);

	if (result == NULL)
		PG_RETURN_NULL();
	PG_RETURN_JSONB_P(result);
}

static Datum
expand(FunctionCallInfo fcinfo, Call *call)
{
	Value *document = argument_value(fcinfo, 0);

	reference_expand(call, document, argument_paths(fcinfo, 1));
	return return_value(fcinfo, call, document);
}

static Datum
get_property(FunctionCallInfo fcinfo, Call *call)
{
	return return_value(
		fcinfo, call,
		reference_get_property(call, argument_value(fcinfo, 0), argument_text(fcinfo, 1, "path")));
}

static Datum
set_property(FunctionCallInfo fcinfo, Call *call)
{
	Value *document = argument_value(fcinfo, 0);

	reference_set_property(call, document, argument_text(fcinfo, 1, "path"),
						   argument_value(fcinfo, 2));
	return return_value(fcinfo, call, document);
}

/* (reference) */
Datum
pgbatis_resolve(PG_FUNCTION_ARGS)
{
	return call_with_retries(fcinfo, NULL, resolve);
}

/* (document, paths) */
Datum
pgbatis_expand(PG_FUNCTION_ARGS)
{
	return call_with_retries(fcinfo, NULL, expand);
}

/* (document, path) */
Datum
pgbatis_get_property(PG_FUNCTION_ARGS)
{
	return call_with_retries(fcinfo, NULL, get_property);
}

/* (document, path, value) */
Datum
pgbatis_set_property(PG_FUNCTION_ARGS)
{
	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	return call_with_retries(fcinfo, NULL, set_property);
}
