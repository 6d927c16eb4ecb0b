/*
 * cast.c
 *	  Finds and calls a type's cast from json or from an array.
 */
#include "postgres.h"

#include "catalog/objectaccess.h"
#include "catalog/pg_collation_d.h"
#include "catalog/pg_proc_d.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"

#include "compat.h"
#include "value/cast.h"
#include "value/coerce.h"

/* Those that lose nothing come first.  Each list ends with InvalidOid. */
static const Oid json_sources[] = {JSONBOID, JSONOID, InvalidOid};
static const Oid number_sources[] = {NUMERICARRAYOID, FLOAT8ARRAYOID, INT8ARRAYOID, INT4ARRAYOID,
									 FLOAT4ARRAYOID,  INT2ARRAYOID,	  InvalidOid};
static const Oid boolean_sources[] = {BOOLARRAYOID, InvalidOid};
static const Oid string_sources[] = {TEXTARRAYOID, VARCHARARRAYOID, InvalidOid};

static bool
find_among(const Oid *sources, Oid type, Cast *cast)
{
	for (; OidIsValid(*sources); sources++)
	{
		CoercionPathType path =
			find_coercion_pathway(type, *sources, COERCION_EXPLICIT, &cast->function);

		cast->source = *sources;
		if (path == COERCION_PATH_FUNC || path == COERCION_PATH_RELABELTYPE)
			return true;
	}
	return false;
}

/* The first scalar in a list, or NULL. */
static const Value *
first_element(const Value *value)
{
	const Value *found = NULL;

	if (value->kind != VALUE_LIST)
		return value->kind == VALUE_NULL ? NULL : value;
	check_stack_depth();
	for (int i = 0; found == NULL && i < value->list.count; i++)
		found = first_element(value->list.items[i]);
	return found;
}

bool
cast_find(const Value *value, Oid type, Cast *cast)
{
	const Value *element;

	if (find_among(json_sources, type, cast))
		return true;
	if (value->kind != VALUE_LIST)
		return false;
	element = first_element(value);
	return ((!element || value_is_number(element)) && find_among(number_sources, type, cast)) ||
		   ((!element || element->kind == VALUE_BOOL) && find_among(boolean_sources, type, cast)) ||
		   ((!element || element->kind == VALUE_STRING) && find_among(string_sources, type, cast));
}

Datum
cast_apply(const Cast *cast, Datum source, int32 typmod)
{
	LOCAL_FCINFO(fcinfo, 3);
	FmgrInfo function;
	Datum result;

	if (!OidIsValid(cast->function))
		return source;
	if (!may_execute_function(cast->function, GetUserId()))
		aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FUNCTION, get_func_name(cast->function));
	InvokeFunctionExecuteHook(cast->function);

	/* A cast function takes the first one, two or three of these. */
	fmgr_info(cast->function, &function);
	InitFunctionCallInfoData(*fcinfo, &function, function.fn_nargs, DEFAULT_COLLATION_OID, NULL,
							 NULL);
	fcinfo->args[0] = (NullableDatum){source};
	fcinfo->args[1] = (NullableDatum){Int32GetDatum(typmod)};
	fcinfo->args[2] = (NullableDatum){BoolGetDatum(false)};
	result = FunctionCallInvoke(fcinfo);
	if (fcinfo->isnull)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("cast function %s returned null", get_func_name(cast->function)));
	return result;
}
