/*
 * manage.c
 *	  The functions that change what is stored.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "commands/trigger.h"
#include "utils/builtins.h"
#include "utils/inval.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"
#include "utils/regproc.h"

#include "api/arguments.h"
#include "mapper/interceptors.h"
#include "mapper/load_file.h"
#include "mapper/options.h"
#include "reflection/load_types.h"
#include "store/privileges.h"
#include "store/registry.h"
#include "util/words.h"
#include "xml/encoding.h"

SQL_FUNCTION(pgbatis_load_mapper);
SQL_FUNCTION(pgbatis_drop_mapper);
SQL_FUNCTION(pgbatis_load_config);
SQL_FUNCTION(pgbatis_load_types);
SQL_FUNCTION(pgbatis_drop_types);
SQL_FUNCTION(pgbatis_set_option);
SQL_FUNCTION(pgbatis_set_options);
SQL_FUNCTION(pgbatis_register_static);
SQL_FUNCTION(pgbatis_unregister_static);
SQL_FUNCTION(pgbatis_register_type_handler);
SQL_FUNCTION(pgbatis_unregister_type_handler);
SQL_FUNCTION(pgbatis_register_interceptor);
SQL_FUNCTION(pgbatis_unregister_interceptor);
SQL_FUNCTION(pgbatis_guard_change);
SQL_FUNCTION(pgbatis_announce_change);

/* Several overloads share each of these functions. */
static Oid
declared_type(FunctionCallInfo fcinfo, int position)
{
	Oid *types;
	int count;

	get_func_signature(fcinfo->flinfo->fn_oid, &types, &count);
	return types[position];
}

/* text, xml or bytea */
static const char *
source_argument(FunctionCallInfo fcinfo)
{
	const text *source;

	argument_require(fcinfo, 0, "source");
	source = PG_GETARG_TEXT_PP(0);
	if (declared_type(fcinfo, 0) == BYTEAOID)
		return decode_bytes(VARDATA_ANY(source), (int) VARSIZE_ANY_EXHDR(source));
	return decode_text(VARDATA_ANY(source), (int) VARSIZE_ANY_EXHDR(source));
}

/* text or regprocedure; NULL for null */
static const char *
function_argument(FunctionCallInfo fcinfo, int position)
{
	if (!PG_ARGISNULL(position) && declared_type(fcinfo, position) == REGPROCEDUREOID)
		return format_procedure_qualified(PG_GETARG_OID(position));
	return argument_optional_text(fcinfo, position);
}

static void
name_the_file(void *name)
{
	if (name != NULL)
		errcontext("decoding mapper \"%s\"", (const char *) name);
}

/* (source, name, raw_substitution) */
Datum
pgbatis_load_mapper(PG_FUNCTION_ARGS)
{
	char *name = argument_optional_text(fcinfo, 1);
	ErrorContextCallback callback = {error_context_stack, name_the_file, name};
	const char *source;

	error_context_stack = &callback;
	source = source_argument(fcinfo);
	error_context_stack = callback.previous;
	PG_RETURN_TEXT_P(
		cstring_to_text(load_mapper(source, name, !PG_ARGISNULL(2) && PG_GETARG_BOOL(2))));
}

Datum
pgbatis_drop_mapper(PG_FUNCTION_ARGS)
{
	drop_mapper(argument_text(fcinfo, 0, "name"));
	PG_RETURN_VOID();
}

Datum
pgbatis_load_config(PG_FUNCTION_ARGS)
{
	load_config(source_argument(fcinfo));
	PG_RETURN_VOID();
}

/* (source, name) */
Datum
pgbatis_load_types(PG_FUNCTION_ARGS)
{
	argument_require(fcinfo, 0, "source");
	load_types(&(StoredTypes){argument_text(fcinfo, 1, "name"), PG_GETARG_JSONB_P(0)});
	PG_RETURN_VOID();
}

Datum
pgbatis_drop_types(PG_FUNCTION_ARGS)
{
	drop_types(argument_text(fcinfo, 0, "name"));
	PG_RETURN_VOID();
}

/* (name, value, statements) */
Datum
pgbatis_set_option(PG_FUNCTION_ARGS)
{
	StoredOption option = {.name = argument_text(fcinfo, 0, "name"),
						   .value = argument_optional_text(fcinfo, 1),
						   .statements = argument_text(fcinfo, 2, "statements")};

	options_set(&option);
	PG_RETURN_VOID();
}

/* NULL for null. */
static const char *
option_value(const char *name, JsonbValue *value)
{
	switch (value->type)
	{
		case jbvNull:
			return NULL;
		case jbvString:
			return pnstrdup(value->val.string.val, value->val.string.len);
		case jbvBool:
		case jbvNumeric:
			return JsonbToCString(NULL, &JsonbValueToJsonb(value)->root, 0);
		default:
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("the value of option \"%s\" must be a string, number, boolean or null",
						   words_excerpt(name)),
					errhint("A list is a string with commas."));
	}
}

/* (options, statements) */
Datum
pgbatis_set_options(PG_FUNCTION_ARGS)
{
	StoredOption option = {.statements = argument_text(fcinfo, 1, "statements")};
	JsonbIterator *iterator;
	JsonbIteratorToken token;
	JsonbValue item;

	argument_require(fcinfo, 0, "options");
	iterator = JsonbIteratorInit(&PG_GETARG_JSONB_P(0)->root);
	if (JsonbIteratorNext(&iterator, &item, true) != WJB_BEGIN_OBJECT)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("argument \"options\" must be a JSON object"));
	while ((token = JsonbIteratorNext(&iterator, &item, true)) != WJB_DONE)
		if (token == WJB_KEY)
			option.name = pnstrdup(item.val.string.val, item.val.string.len);
		else if (token == WJB_VALUE)
		{
			option.value = option_value(option.name, &item);
			options_set(&option);
		}
	PG_RETURN_VOID();
}

Datum
pgbatis_register_static(PG_FUNCTION_ARGS)
{
	argument_require(fcinfo, 1, "function");
	registry_add_static(argument_text(fcinfo, 0, "name"), function_argument(fcinfo, 1));
	PG_RETURN_VOID();
}

Datum
pgbatis_unregister_static(PG_FUNCTION_ARGS)
{
	registry_remove(REGISTRATION_STATIC, argument_text(fcinfo, 0, "name"));
	PG_RETURN_VOID();
}

Datum
pgbatis_register_type_handler(PG_FUNCTION_ARGS)
{
	registry_add_handler(argument_text(fcinfo, 0, "class"), function_argument(fcinfo, 1),
						 function_argument(fcinfo, 2));
	PG_RETURN_VOID();
}

Datum
pgbatis_unregister_type_handler(PG_FUNCTION_ARGS)
{
	registry_remove(REGISTRATION_TYPE_HANDLER, argument_text(fcinfo, 0, "class"));
	PG_RETURN_VOID();
}

/* (name, point, function, statements) */
Datum
pgbatis_register_interceptor(PG_FUNCTION_ARGS)
{
	StoredInterceptor interceptor = {argument_text(fcinfo, 0, "name")};

	interceptor.point = argument_text(fcinfo, 1, "point");
	argument_require(fcinfo, 2, "function");
	interceptor.function = function_argument(fcinfo, 2);
	interceptor.statements = argument_text(fcinfo, 3, "statements");
	interceptors_register(&interceptor);
	PG_RETURN_VOID();
}

Datum
pgbatis_unregister_interceptor(PG_FUNCTION_ARGS)
{
	interceptors_unregister(argument_text(fcinfo, 0, "name"));
	PG_RETURN_VOID();
}

/* Our triggers check who writes, but not what: they fire during a restore too. */
static const TriggerData *
check_writer(FunctionCallInfo fcinfo)
{
	const TriggerData *trigger = (TriggerData *) fcinfo->context;

	if (!CALLED_AS_TRIGGER(fcinfo))
		ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
				errmsg("function must be called as a trigger"));
	privileges_check_write(trigger->tg_relation,
						   TRIGGER_FIRED_BY_INSERT(trigger->tg_event)	? ACL_INSERT
						   : TRIGGER_FIRED_BY_UPDATE(trigger->tg_event) ? ACL_UPDATE
						   : TRIGGER_FIRED_BY_DELETE(trigger->tg_event) ? ACL_DELETE
																		: ACL_TRUNCATE);
	return trigger;
}

/* BEFORE each row. */
Datum
pgbatis_guard_change(PG_FUNCTION_ARGS)
{
	const TriggerData *trigger = check_writer(fcinfo);

	return PointerGetDatum(TRIGGER_FIRED_BY_UPDATE(trigger->tg_event) ? trigger->tg_newtuple
																	  : trigger->tg_trigtuple);
}

/* AFTER each row or TRUNCATE.  It checks as well, since the tables of 0.1.0 have no other. */
Datum
pgbatis_announce_change(PG_FUNCTION_ARGS)
{
	CacheInvalidateRelcache(check_writer(fcinfo)->tg_relation);
	return PointerGetDatum(NULL);
}
