/*
 * check.c
 *	  The functions that compare mappers with the schema, and that wrap them in SQL functions.
 */
#include "postgres.h"

#include "funcapi.h"
#include "utils/builtins.h"

#include "api/arguments.h"
#include "check/check_mappers.h"
#include "codegen/create_functions.h"

SQL_FUNCTION(pgbatis_check_mappers);
SQL_FUNCTION(pgbatis_create_functions);

static Datum
optional_text(const char *text)
{
	return text ? CStringGetTextDatum(text) : (Datum) 0;
}

static void
put_finding(const ReturnSetInfo *set, const Finding *finding)
{
	Datum values[] = {
		CStringGetTextDatum(finding->place.mapper),
		Int32GetDatum(finding->place.line),
		optional_text(finding->statement),
		CStringGetTextDatum(finding->severity == SEVERITY_ERROR ? "error" : "warning"),
		CStringGetTextDatum(finding->code),
		CStringGetTextDatum(finding->message),
		optional_text(finding->hint),
	};
	bool nulls[lengthof(values)] = {[2] = finding->statement == NULL, [6] = finding->hint == NULL};

	tuplestore_putvalues(set->setResult, set->setDesc, values, nulls);
}

/* (namespace) */
Datum
pgbatis_check_mappers(PG_FUNCTION_ARGS)
{
	Call *call;
	ListCell *cell;

	InitMaterializedSRF(fcinfo, 0);
	call = call_begin(NULL);
	foreach(cell, check_mappers(call->library, argument_optional_text(fcinfo, 0)))
		put_finding((ReturnSetInfo *) fcinfo->resultinfo, lfirst(cell));
	call_end(call);
	return (Datum) 0;
}

/* (namespace, schema) */
Datum
pgbatis_create_functions(PG_FUNCTION_ARGS)
{
	const ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	const char *namespace = argument_text(fcinfo, 0, "namespace");
	const char *schema = argument_text(fcinfo, 1, "schema");
	Call *call;
	ListCell *cell;

	InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
	call = call_begin(NULL);
	foreach(cell, functions_create(call->library, namespace, schema))
		tuplestore_putvalues(set->setResult, set->setDesc,
							 (Datum[]){ObjectIdGetDatum(lfirst_oid(cell))}, (bool[]){false});
	call_end(call);
	return (Datum) 0;
}
