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

/* Returns NULL for SQL NULL. */
typedef Jsonb *(*DocumentFunction)(FunctionCallInfo fcinfo, Call *call);

static Datum
make_call(FunctionCallInfo fcinfo, DocumentFunction function)
{
	Jsonb *result;
	int attempts = 0;
	Call *call;

	do
	{
		call = call_begin(NULL);
		result = function(fcinfo, call);
	} while (!call_end_attempt(call, &attempts));
	fcinfo->isnull = result == NULL;
	PG_RETURN_POINTER(result);
}

static Jsonb *
value_for_caller(const Call *call, Value *value)
{
	return value ? DatumGetJsonbP(result_jsonb(call, value_to_jsonb(value))) : NULL;
}

static Jsonb *
resolve(FunctionCallInfo fcinfo, Call *call)
{
	return reference_resolve(call, argument_value(fcinfo, 0), call->caller);
}

static Jsonb *
expand(FunctionCallInfo fcinfo, Call *call)
{
	Value *document = argument_value(fcinfo, 0);

	reference_expand(call, document, argument_paths(fcinfo, 1));
	return value_for_caller(call, document);
}

static Jsonb *
get_property(FunctionCallInfo fcinfo, Call *call)
{
	return value_for_caller(call, reference_get_property(call, argument_value(fcinfo, 0),
														 argument_text(fcinfo, 1, "path")));
}

static Jsonb *
set_property(FunctionCallInfo fcinfo, Call *call)
{
	Value *document = argument_value(fcinfo, 0);

	reference_set_property(call, document, argument_text(fcinfo, 1, "path"),
						   argument_value(fcinfo, 2));
	return value_for_caller(call, document);
}

/* (reference) */
Datum
pgbatis_resolve(PG_FUNCTION_ARGS)
{
	return make_call(fcinfo, resolve);
}

/* (document, paths) */
Datum
pgbatis_expand(PG_FUNCTION_ARGS)
{
	return make_call(fcinfo, expand);
}

/* (document, path) */
Datum
pgbatis_get_property(PG_FUNCTION_ARGS)
{
	return make_call(fcinfo, get_property);
}

/* (document, path, value) */
Datum
pgbatis_set_property(PG_FUNCTION_ARGS)
{
	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	return make_call(fcinfo, set_property);
}
