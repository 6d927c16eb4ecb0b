/*
 * interceptors.c
 *	  Registers interceptors, finds those of a statement, and calls them.
 *
 * What each point does with its interceptors is in plugin/, and for SQL in render/sql_rewrite.c.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type_d.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/regproc.h"

#include "mapper/interceptors.h"
#include "util/limit.h"
#include "util/words.h"

#define MAX_INTERCEPTORS 1000
#define MAX_INTERCEPTOR_TEXT_BYTES 1000 /* of a name or a pattern */
#define INTERCEPTOR_ARGUMENTS 2

static const struct
{
	const char *name;
	Oid type; /* of the second argument and of the result */
	const char *signature;
} points[] = {[INTERCEPT_PARAMETERS] = {"parameters", JSONBOID, "(text, jsonb) and return jsonb"},
			  [INTERCEPT_SQL] = {"sql", TEXTOID, "(text, text) and return text"},
			  [INTERCEPT_RESULT] = {"result", JSONBOID, "(text, jsonb) and return jsonb"}};

static InterceptionPoint
point_of(const StoredInterceptor *stored)
{
	for (InterceptionPoint point = 0; point < INTERCEPTION_POINTS; point++)
		if (strcmp(points[point].name, stored->point) == 0)
			return point;
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("interceptor \"%s\" has the unknown point \"%s\"", stored->name,
				   words_excerpt(stored->point)),
			errhint("The points are \"parameters\", \"sql\" and \"result\"."));
}

static void
check_signature(InterceptionPoint point, Oid function, Oid result, const Oid *arguments, int nargs)
{
	if (nargs != INTERCEPTOR_ARGUMENTS || arguments[0] != TEXTOID ||
		arguments[1] != points[point].type || result != points[point].type)
		ereport(ERROR, errcode(ERRCODE_INVALID_FUNCTION_DEFINITION),
				errmsg("function %s cannot intercept at the point \"%s\"",
					   format_procedure(function), points[point].name),
				errdetail("It must take %s.", points[point].signature));
}

static void
check_function(InterceptionPoint point, Oid function)
{
	Oid *arguments;
	int nargs;
	Oid result = get_func_signature(function, &arguments, &nargs);

	check_signature(point, function, result, arguments, nargs);
}

static void
check_text(const char *what, const char *text)
{
	if (*text == '\0')
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("the %s of an interceptor must not be empty", what));
	if (strlen(text) > MAX_INTERCEPTOR_TEXT_BYTES)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("the %s of an interceptor is longer than the limit of %d bytes", what,
					   MAX_INTERCEPTOR_TEXT_BYTES));
}

/* A Java plugin can have several points, so its author may expect to be adding one. */
static void
check_room(const StoredInterceptor *added)
{
	List *all = store_interceptors();
	const StoredInterceptor *replaced =
		words_find_named(all, offsetof(StoredInterceptor, name), added->name, false);

	if (replaced == NULL && list_length(all) >= MAX_INTERCEPTORS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("there are more interceptors than the limit of %d", MAX_INTERCEPTORS),
				errhint("One pattern with * can stand for many statements."));
	if (replaced != NULL && strcmp(replaced->point, added->point) != 0)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("interceptor \"%s\" moves from the point \"%s\" to \"%s\"", added->name,
					   replaced->point, added->point),
				errhint("To have both, give each a name of its own."));
}

void
interceptors_register(const StoredInterceptor *given)
{
	StoredInterceptor stored = *given;
	InterceptionPoint point;
	Oid function;

	check_text("name", given->name);
	check_text("pattern", given->statements);
	point = point_of(given);
	function = routine_lookup(given->function);
	check_function(point, function);
	stored.function = format_procedure_qualified(function);

	store_begin_change("pgbatis.register_interceptor()");
	check_room(&stored);
	store_put_interceptor(&stored);
}

void
interceptors_unregister(const char *name)
{
	store_begin_change("pgbatis.unregister_interceptor()");
	if (!store_delete_interceptor(name))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("interceptor \"%s\" is not registered", words_excerpt(name)));
}

List *
interceptors_read(List *stored)
{
	List *interceptors = NIL;
	ListCell *cell;

	foreach(cell, stored)
	{
		const StoredInterceptor *row = lfirst(cell);
		Interceptor *interceptor = palloc(sizeof(Interceptor));

		*interceptor = (Interceptor){row->name, point_of(row), row->statements,
									 routine_create(row->function, INTERCEPTOR_ARGUMENTS)};
		interceptors = lappend(interceptors, interceptor);
	}
	return interceptors;
}

void
interceptors_resolve(Statement *statement, const char *owner_id)
{
	ListCell *cell;

	foreach(cell, statement->config->interceptors)
	{
		Interceptor *interceptor = lfirst(cell);
		List **chain = &statement->interceptors[interceptor->point];
		bool fits_owner =
			owner_id != NULL && words_match_pattern(interceptor->statements, owner_id);

		/* A <selectKey> gets a parameter that has been through those of its statement. */
		if (fits_owner ? interceptor->point != INTERCEPT_PARAMETERS
					   : words_match_pattern(interceptor->statements, statement->id))
			*chain = lappend(*chain, interceptor);
	}
}

static bool
has_interceptor(const XmlNode *plugin, List *stored)
{
	const char *class_name = xml_attribute(plugin, "interceptor");
	Size offset = offsetof(StoredInterceptor, name);

	return class_name != NULL &&
		   (words_find_named(stored, offset, class_name, false) != NULL ||
			words_find_named(stored, offset, words_last_part(class_name), false) != NULL);
}

List *
interceptors_missing(const XmlNode *config, List *stored)
{
	List *missing = NIL;
	ListCell *section;
	ListCell *cell;

	foreach(section, config->children)
		foreach(cell, ((XmlNode *) lfirst(section))->children)
			if (xml_is(lfirst(cell), "plugin") && !has_interceptor(lfirst(cell), stored))
				missing = lappend(missing, lfirst(cell));
	return missing;
}

void
interceptor_check(const Interceptor *interceptor)
{
	check_function(interceptor->point, routine_function(interceptor->routine));
}

static void
name_interceptor(void *arg)
{
	const Interceptor *interceptor = arg;

	errcontext("interceptor \"%s\"", interceptor->name);
}

static void
enter(const Interceptor *interceptor, RoutineUse *use, ErrorContextCallback *callback)
{
	*callback = (ErrorContextCallback){error_context_stack, name_interceptor,
									   unconstify(Interceptor *, interceptor)};
	error_context_stack = callback;
	use->interceptor = interceptor->name;
}

static void
leave(RoutineUse *use, const ErrorContextCallback *callback)
{
	error_context_stack = callback->previous;
	use->interceptor = NULL;
}

/* Its name may have come to mean another function since it was registered. */
static RoutineCall *
prepare(const Interceptor *interceptor, RoutineUse *use)
{
	bool was_mutable = use->mutable;
	RoutineCall *call = routine_prepare(interceptor->routine, use);

	use->mutable = was_mutable;
	check_signature(interceptor->point, call->function.fn_oid, call->result_type,
					call->argument_types, call->nargs);
	return call;
}

bool
interceptor_is_volatile(const Interceptor *interceptor, RoutineUse *use)
{
	ErrorContextCallback callback;
	const RoutineCall *call;

	enter(interceptor, use, &callback);
	call = prepare(interceptor, use);
	leave(use, &callback);
	return call->volatility == PROVOLATILE_VOLATILE;
}

/* A lazy reference must not write, but an interceptor that keeps a log is no part of it. */
static Datum
invoke(RoutineCall *call, const NullableDatum *arguments, bool *isnull)
{
	Datum output;

	if (!call->use->lifts_read_only)
		return routine_invoke(call, arguments, isnull);
	XactReadOnly = false;
	output = routine_invoke(call, arguments, isnull);
	XactReadOnly = true;
	return output;
}

Datum
interceptor_call(const Interceptor *interceptor, RoutineUse *use, const Statement *statement,
				 Datum input, bool feeds_key)
{
	NullableDatum arguments[] = {{CStringGetTextDatum(statement->id)}, {input}};
	ErrorContextCallback callback;
	RoutineCall *call;
	Datum output;
	bool isnull;

	enter(interceptor, use, &callback);
	limit_check_depth(whereabouts_depth(), "chain of calls through interceptors");
	call = prepare(interceptor, use);
	use->mutable |= call->volatility == PROVOLATILE_VOLATILE ||
					(call->volatility == PROVOLATILE_STABLE && !feeds_key);
	output = invoke(call, arguments, &isnull);
	if (isnull)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("interceptor \"%s\" returned null", interceptor->name),
				errhint("To change nothing, it returns its second argument."));
	output = PointerGetDatum(PG_DETOAST_DATUM(output));
	leave(use, &callback);
	return output;
}
