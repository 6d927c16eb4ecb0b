/*
 * language.c
 *	  The language pgbatis, in which create_api writes its functions.
 *
 * A function in SQL would be parsed and planned for many a call, which costs more than a small
 * select does.  One in this language goes straight from its arguments to the statement.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "nodes/value.h"
#include "parser/parse_func.h"
#include "utils/acl.h"
#include "utils/guc.h"

#include "api/arguments.h"
#include "api/cursor.h"
#include "codegen/function_cache.h"
#include "session/write.h"

SQL_FUNCTION(pgbatis_call_handler);
SQL_FUNCTION(pgbatis_validator);
SQL_FUNCTION(pgbatis_absent);

/* ALTER FUNCTION can make it promise what its statement does not keep. */
static void
check_labels(const StoredFunction *function)
{
	if (IsInParallelMode())
		ereport(
			ERROR, errcode(ERRCODE_INVALID_TRANSACTION_STATE),
			errmsg("cannot run statement \"%s\" during a parallel operation", function->statement),
			errhint("Mark function \"%s\", and those that call it, PARALLEL UNSAFE.",
					function->signature.name));
	if (function->signature.is_stable && !OidIsValid(function->signature.row_type))
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("statement \"%s\" is run for its effects, so a STABLE function cannot run it",
				   function->statement),
			errhint("Mark function \"%s\" VOLATILE.", function->signature.name));
}

static Datum
run_for_effects(FunctionCallInfo fcinfo, CachedFunction *function)
{
	Call *call = call_begin(function->stored->statement);
	Value *given = function_parameter(function, call->statement, fcinfo);
	bool is_null = given->kind == VALUE_NULL;
	Jsonb *as_given = is_null ? NULL : value_to_jsonb(given);
	Written written = write_execute(call, call_parameter(call, given));
	Datum values[] = {Int64GetDatum(written.row_count), (Datum) 0};
	bool nulls[] = {false, is_null && written.parameter == NULL};

	if (!nulls[1])
		values[1] =
			result_jsonb(call, written.parameter ? value_to_jsonb(written.parameter) : as_given);
	call_end(call);
	return result_row(fcinfo, values, nulls);
}

/* Returns false if the call must be made again. */
static bool
start_rows(FunctionCallInfo fcinfo, CachedFunction *function, int *attempts, Datum *row)
{
	const Signature *signature = &function->stored->signature;
	Call *call = cursor_begin_call(fcinfo, function->stored->statement);
	const Statement *statement = call->statement;
	CursorRequest request = {.page = WHOLE_PAGE, .is_exact = true};

	if (signature->is_paged)
		request.page = argument_page(fcinfo, list_length(signature->inputs));
	request.parameter = call_parameter(call, function_parameter(function, statement, fcinfo));
	if (statement->select_key != NULL)
	{
		request.parameter = write_select_key_first(call, request.parameter);
		request.finish = write_select_key_last;
	}
	if (signature->row_type != JSONBOID)
		request.type = signature->row_type;
	else if (statement->cache != NULL && statement->use_cache && request.finish == NULL)
		return cursor_from_document(fcinfo, call, &request, attempts);
	return cursor_start(fcinfo, call, &request, attempts, row);
}

Datum
pgbatis_call_handler(PG_FUNCTION_ARGS)
{
	CachedFunction *function;
	int attempts = 0;
	Datum row = (Datum) 0;

	if (fcinfo->flinfo->fn_retset && cursor_is_paused(fcinfo))
		return cursor_resume(fcinfo);
	function = function_cache_get(fcinfo->flinfo->fn_oid);
	check_labels(function->stored);
	if (!fcinfo->flinfo->fn_retset)
		return run_for_effects(fcinfo, function);
	while (!start_rows(fcinfo, function, &attempts, &row))
		;
	return row;
}

static void
require_right_to_call(const char *name, int nargs)
{
	static const Oid types[] = {TEXTOID, JSONBOID, TEXTARRAYOID, INT8OID, INT8OID};
	Oid function = LookupFuncName(list_make2(makeString("pgbatis"), makeString(pstrdup(name))),
								  nargs, types, false);

	if (!may_execute_function(function, GetUserId()))
		aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FUNCTION, name);
}

/* (function).  The language is no way around privileges that have been revoked. */
Datum
pgbatis_validator(PG_FUNCTION_ARGS)
{
	Oid function = PG_GETARG_OID(0);

	if (!CheckFunctionValidatorAccess(fcinfo->flinfo->fn_oid, function))
		PG_RETURN_VOID();

	/* pg_upgrade may come to this function before it has restored those two. */
	if (!IsBinaryUpgrade)
	{
		require_right_to_call("select_cursor", 5);
		require_right_to_call("execute", 2);
	}
	if (check_function_bodies)
		function_read(function);
	PG_RETURN_VOID();
}

/* (template).  What matters is that it is called, which the handler sees. */
Datum
pgbatis_absent(PG_FUNCTION_ARGS)
{
	PG_RETURN_NULL();
}
