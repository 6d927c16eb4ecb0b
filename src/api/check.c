/*
 * check.c
 *	  The functions that compare mappers with the schema, and that wrap them in SQL functions.
 */
#include "postgres.h"

#include "funcapi.h"
#include "utils/builtins.h"

#include "api/arguments.h"
#include "check/check_mappers.h"
#include "codegen/create_api.h"
#include "codegen/create_functions.h"
#include "codegen/function_checks.h"

SQL_FUNCTION(pgbatis_check_mappers);
SQL_FUNCTION(pgbatis_create_functions);
SQL_FUNCTION(pgbatis_create_api);
SQL_FUNCTION(pgbatis_update_api);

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
	const char *namespace = argument_optional_text(fcinfo, 0);
	Findings *findings;
	Call *call;
	ListCell *cell;

	InitMaterializedSRF(fcinfo, 0);
	call = call_begin(NULL);
	findings = check_mappers(call->library, namespace);
	check_functions(findings, call->library, namespace);
	foreach(cell, findings_sorted(findings))
		put_finding((ReturnSetInfo *) fcinfo->resultinfo, lfirst(cell));
	call_end(call);
	return (Datum) 0;
}

static Call *
begin_generating(FunctionCallInfo fcinfo)
{
	InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
	return call_begin(NULL);
}

static Datum
end_generating(FunctionCallInfo fcinfo, Call *call, List *functions)
{
	const ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	ListCell *cell;

	foreach(cell, functions)
		tuplestore_putvalues(set->setResult, set->setDesc,
							 (Datum[]){ObjectIdGetDatum(lfirst_oid(cell))}, (bool[]){false});
	call_end(call);
	return (Datum) 0;
}

/* (namespace, schema) */
Datum
pgbatis_create_functions(PG_FUNCTION_ARGS)
{
	const char *namespace = argument_text(fcinfo, 0, "namespace");
	const char *schema = argument_text(fcinfo, 1, "schema");
	Call *call = begin_generating(fcinfo);

	return end_generating(fcinfo, call, functions_create(call->library, namespace, schema));
}

static ApiResults
parse_results(const char *results)
{
	if (results == NULL)
		return RESULTS_AS_BEFORE;
	if (strcmp(results, "jsonb") != 0 && strcmp(results, "composite") != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("invalid value for argument \"results\": \"%s\"", results),
				errhint("Write \"jsonb\" or \"composite\"."));
	return strcmp(results, "jsonb") == 0 ? RESULTS_JSONB : RESULTS_COMPOSITE;
}

/* (namespace, schema, results) */
Datum
pgbatis_create_api(PG_FUNCTION_ARGS)
{
	const char *namespace = argument_text(fcinfo, 0, "namespace");
	const char *schema = argument_text(fcinfo, 1, "schema");
	ApiResults results = parse_results(argument_text(fcinfo, 2, "results"));
	Call *call = begin_generating(fcinfo);

	return end_generating(fcinfo, call, api_create(call->library, namespace, schema, results));
}

/* (schema, namespaces, results) */
Datum
pgbatis_update_api(PG_FUNCTION_ARGS)
{
	const char *schema = argument_text(fcinfo, 0, "schema");
	List *namespaces = argument_texts(fcinfo, 1, "a namespace");
	ApiResults results = parse_results(argument_optional_text(fcinfo, 2));
	Call *call = begin_generating(fcinfo);

	return end_generating(fcinfo, call, api_update(call->library, namespaces, schema, results));
}
