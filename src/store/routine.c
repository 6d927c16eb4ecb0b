/*
 * routine.c
 *	  Finds and calls registered SQL functions.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/objectaccess.h"
#include "catalog/pg_collation_d.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/regproc.h"

#include "compat.h"
#include "store/routine.h"
#include "util/catalog_watch.h"

struct Routine
{
	const char *signature;
	int nargs;
	Oid function; /* as "user" found it at the catalog version, or InvalidOid */
	Oid user;	  /* finding it takes the right to use its schema */
	uint64 catalog_version;
};

static void
check_callable(Oid function)
{
	Oid *types;
	int nargs;
	bool pseudo = get_typtype(get_func_signature(function, &types, &nargs)) == TYPTYPE_PSEUDO;

	for (int i = 0; i < nargs; i++)
		pseudo |= get_typtype(types[i]) == TYPTYPE_PSEUDO;
	if (get_func_prokind(function) != PROKIND_FUNCTION || get_func_retset(function) || pseudo)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_FUNCTION_DEFINITION),
			errmsg("function %s cannot stand in for Java code", format_procedure(function)),
			errdetail("It must be a plain function that returns one value, without pseudo-types."),
			errhint("An argument of type jsonb takes any value."));

	/* Its name would come to mean a function of whoever gets that schema next. */
	if (isAnyTempNamespace(get_func_namespace(function)))
		ereport(
			ERROR, errcode(ERRCODE_INVALID_FUNCTION_DEFINITION),
			errmsg("temporary function %s cannot stand in for Java code", get_func_name(function)));
}

Oid
routine_lookup(const char *name)
{
	PGFunction input = strchr(name, '(') ? regprocedurein : regprocin;
	Oid function = DatumGetObjectId(DirectFunctionCall1(input, CStringGetDatum(name)));

	/* Both accept any number. */
	if (get_func_name(function) == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
				errmsg("function \"%s\" does not exist", name));
	check_callable(function);
	return function;
}

Routine *
routine_create(const char *signature, int nargs)
{
	Routine *routine = palloc0(sizeof(Routine));

	routine->signature = pstrdup(signature);
	routine->nargs = nargs;
	return routine;
}

Oid
routine_function(Routine *routine)
{
	uint64 version = catalog_version();

	if (!OidIsValid(routine->function) || routine->catalog_version != version ||
		routine->user != GetUserId())
	{
		Oid function = routine_lookup(routine->signature);

		/* The registration may have been written by plain SQL. */
		if (get_func_nargs(function) != routine->nargs)
			ereport(ERROR, errcode(ERRCODE_INVALID_FUNCTION_DEFINITION),
					errmsg("function %s is registered with another number of arguments, %d",
						   format_procedure(function), routine->nargs),
					errhint("Register it again."));
		routine->function = function;
		routine->user = GetUserId();
		routine->catalog_version = version;
	}
	return routine->function;
}

RoutineCall *
routine_prepare(Routine *routine, RoutineUse *use)
{
	MemoryContext caller;
	RoutineCall *call;
	Oid function = routine_function(routine);
	ListCell *cell;

	/* The function may be dropped, or made anew, while a call lasts. */
	foreach(cell, use->prepared)
	{
		call = lfirst(cell);
		if (call->routine == routine && call->function.fn_oid == function)
			return call;
	}

	if (!may_execute_function(function, GetUserId()))
		aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FUNCTION, get_func_name(function));
	InvokeFunctionExecuteHook(function);

	caller = MemoryContextSwitchTo(use->memory);
	call = palloc(sizeof(RoutineCall));
	call->routine = routine;
	call->result_type = get_func_signature(function, &call->argument_types, &call->nargs);
	call->use = use;
	call->volatility = func_volatile(function);
	use->mutable |= call->volatility != PROVOLATILE_IMMUTABLE;
	fmgr_info(function, &call->function);
	use->prepared = lappend(use->prepared, call);
	MemoryContextSwitchTo(caller);
	return call;
}

Datum
routine_invoke(RoutineCall *call, const NullableDatum *args, bool *isnull)
{
	LOCAL_FCINFO(fcinfo, FUNC_MAX_ARGS);
	bool needs_snapshot = call->volatility == PROVOLATILE_STABLE && call->use->enter != NULL;
	Datum result;

	InitFunctionCallInfoData(*fcinfo, &call->function, (short) call->nargs, DEFAULT_COLLATION_OID,
							 NULL, NULL);
	*isnull = true;
	for (int i = 0; i < call->nargs; i++)
	{
		if (args[i].isnull && call->function.fn_strict)
			return (Datum) 0;
		fcinfo->args[i] = args[i];
	}
	if (needs_snapshot)
		call->use->enter(call->use->snapshot);
	result = FunctionCallInvoke(fcinfo);
	if (needs_snapshot)
		call->use->leave();
	*isnull = fcinfo->isnull;
	return result;
}

/* A json or jsonb argument takes the value itself, so a string is not read as JSON text. */
static NullableDatum
make_argument(Value *value, Oid type)
{
	NullableDatum argument = {value->sql_datum, value->kind == VALUE_NULL};

	if (value->sql_type == type)
		return argument;
	if ((type == JSONBOID || type == JSONOID) && !argument.isnull)
	{
		Jsonb *jsonb = value_to_jsonb(value);

		argument.value = type == JSONBOID
							 ? JsonbPGetDatum(jsonb)
							 : CStringGetTextDatum(JsonbToCString(NULL, &jsonb->root, 0));
	}
	else
		argument.value = value_to_datum(value, type, &argument.isnull);
	return argument;
}

Value *
routine_invoke_values(RoutineCall *call, Value **args)
{
	NullableDatum datums[FUNC_MAX_ARGS];
	Datum result;
	bool isnull;

	for (int i = 0; i < call->nargs; i++)
		datums[i] = make_argument(args[i], call->argument_types[i]);
	result = routine_invoke(call, datums, &isnull);
	if (isnull)
		return value_null();
	if (get_typlen(call->result_type) == -1)
		result = PointerGetDatum(PG_DETOAST_DATUM(result));
	return value_from_datum(result, call->result_type);
}
