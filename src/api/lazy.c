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

/* Ends the call.  NULL is SQL NULL. */
static Datum
return_value(FunctionCallInfo fcinfo, Call *call, Value *value)
{
	Datum result = value ? result_jsonb(call, value_to_jsonb(value)) : (Datum) 0;

	call_end(call);
	fcinfo->isnull = value == NULL;
	return result;
}

/* (reference) */
Datum
pgbatis_resolve(PG_FUNCTION_ARGS)
{
	Call *call = call_begin(NULL);
	Jsonb *result = reference_resolve(call, argument_value(fcinfo, 0), call->caller);

	call_end(call);
	fcinfo->isnull = result == NULL;
	PG_RETURN_POINTER(result);
}

/* (document, paths) */
Datum
pgbatis_expand(PG_FUNCTION_ARGS)
{
	Call *call = call_begin(NULL);
	Value *document = argument_value(fcinfo, 0);

	reference_expand(call, document, argument_paths(fcinfo, 1));
	return return_value(fcinfo, call, document);
}

/* (document, path) */
Datum
pgbatis_get_property(PG_FUNCTION_ARGS)
{
	Call *call = call_begin(NULL);

	return return_value(
		fcinfo, call,
		reference_get_property(call, argument_value(fcinfo, 0), argument_text(fcinfo, 1, "path")));
}

/* (document, path, value) */
Datum
pgbatis_set_property(PG_FUNCTION_ARGS)
{
	Call *call;
	Value *document;

	if (PG_ARGISNULL(0))
		PG_RETURN_NULL();
	call = call_begin(NULL);
	document = argument_value(fcinfo, 0);
	reference_set_property(call, document, argument_text(fcinfo, 1, "path"),
						   argument_value(fcinfo, 2));
	return return_value(fcinfo, call, document);
}
