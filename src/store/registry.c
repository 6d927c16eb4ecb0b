/*
 * registry.c
 *	  Stores and finds registrations of statics and type handlers.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/regproc.h"
#include "utils/syscache.h"

#include "store/registry.h"
#include "util/words.h"

typedef struct Registration
{
	RegistrationKind kind;
	const char *class_name;
	const char *member; /* of a static */
	int nargs;
	Routine *routines[2];
} Registration;

struct Registry
{
	MemoryContext memory;
	bool read;
	List *registrations;
};

Registry *
registry_create(MemoryContext memory)
{
	Registry *registry = MemoryContextAllocZero(memory, sizeof(Registry));

	registry->memory = memory;
	return registry;
}

static Registration *
make_registration(const StoredRegistration *stored)
{
	Registration *registration = palloc0(sizeof(Registration));
	char *name = pstrdup(stored->name + (stored->name[0] == '@'));
	char *at = strchr(name, '@');

	registration->kind = stored->kind;
	registration->class_name = name;
	registration->member = at ? at + 1 : "";
	if (at != NULL)
		*at = '\0';
	registration->nargs = stored->nargs;
	for (int i = 0; i < lengthof(stored->functions); i++)
		if (stored->functions[i] != NULL)
			registration->routines[i] = routine_create(stored->functions[i], stored->nargs);
	return registration;
}

static List *
all_registrations(Registry *registry)
{
	if (!registry->read)
	{
		List *stored = store_registrations();
		MemoryContext caller = MemoryContextSwitchTo(registry->memory);
		List *registrations = NIL;
		ListCell *cell;

		foreach(cell, stored)
			registrations = lappend(registrations, make_registration(lfirst(cell)));
		MemoryContextSwitchTo(caller);
		registry->registrations = registrations;
		registry->read = true;
	}
	return registry->registrations;
}

/* A name without a package is an alias, so it fits the class of that name in any package. */
static bool
is_alias_of(const char *alias, const char *class_name)
{
	return pg_strcasecmp(alias, words_last_part(class_name)) == 0;
}

static const Registration *
find_registration(Registry *registry, RegistrationKind kind, const char *class_name,
				  const char *member, int nargs)
{
	const Registration *by_alias = NULL;
	int naliases = 0;
	ListCell *cell;

	foreach(cell, all_registrations(registry))
	{
		const Registration *candidate = lfirst(cell);

		if (candidate->kind != kind || candidate->nargs != nargs ||
			strcmp(candidate->member, member) != 0)
			continue;
		if (strcmp(candidate->class_name, class_name) == 0)
			return candidate;
		if (kind == REGISTRATION_TYPE_HANDLER && (is_alias_of(class_name, candidate->class_name) ||
												  is_alias_of(candidate->class_name, class_name)))
		{
			by_alias = candidate;
			naliases++;
		}
	}
	return naliases == 1 ? by_alias : NULL;
}

Routine *
registry_static(Registry *registry, const char *class_name, const char *member, int nargs)
{
	const Registration *found =
		find_registration(registry, REGISTRATION_STATIC, class_name, member, Max(nargs, 0));

	return found ? found->routines[0] : NULL;
}

static bool
is_json_handler(const char *class_name)
{
	static const char package[] = "com.baomidou.mybatisplus.extension.handlers.";

	if (strncmp(class_name, package, strlen(package)) == 0)
		class_name += strlen(package);
	return words_contain(
		"JacksonTypeHandler FastjsonTypeHandler Fastjson2TypeHandler GsonTypeHandler", class_name);
}

const TypeHandler *
registry_handler(Registry *registry, const char *class_name)
{
	const Registration *found =
		find_registration(registry, REGISTRATION_TYPE_HANDLER, class_name, "", 1);
	TypeHandler *handler = palloc0(sizeof(TypeHandler));

	handler->class_name = class_name;
	handler->is_json = is_json_handler(class_name);
	if (found != NULL)
		*handler = (TypeHandler){class_name, true, found->routines[0], found->routines[1]};
	return handler;
}

static bool
is_hstore(Oid type)
{
	HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type));
	bool result;

	if (!HeapTupleIsValid(tuple))
		return false;
	result = strcmp(NameStr(((Form_pg_type) GETSTRUCT(tuple))->typname), "hstore") == 0;
	ReleaseSysCache(tuple);
	return result;
}

bool
registry_type_is_native(Oid type)
{
	type = getBaseType(type);
	return type == JSONOID || type == JSONBOID || type == UUIDOID || type_is_array(type) ||
		   type_is_enum(type) || is_hstore(type);
}

bool
registry_handles_json_text(const TypeHandler *handler, Oid type)
{
	return handler->is_json && TypeCategory(type) == TYPCATEGORY_STRING;
}

void
registry_require_handler(const TypeHandler *handler, Oid type)
{
	if (!handler->registered && !registry_type_is_native(type))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("type handler \"%s\" is not registered", handler->class_name),
				errdetail("It may encrypt or encode the value, which is of type %s.",
						  format_type_be(type)),
				errhint("Give pgbatis.register_type_handler SQL functions that do the same, or "
						"only the class to pass values through."));
}

static const char *
handler_function(const char *name)
{
	Oid function;

	if (name == NULL)
		return NULL;
	function = routine_lookup(name);
	if (get_func_nargs(function) != 1)
		ereport(ERROR, errcode(ERRCODE_INVALID_FUNCTION_DEFINITION),
				errmsg("function %s must take one argument", format_procedure(function)));
	return format_procedure_qualified(function);
}

void
registry_add_handler(const char *class_name, const char *to_sql, const char *from_sql)
{
	StoredRegistration registration = {REGISTRATION_TYPE_HANDLER,
									   class_name,
									   1,
									   {handler_function(to_sql), handler_function(from_sql)}};

	if (*class_name == '\0' || strpbrk(class_name, "@ ") != NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_NAME),
				errmsg("\"%s\" is not the name of a class", class_name));
	store_begin_change("pgbatis.register_type_handler()");
	store_put_registration(&registration);
}

/* The first @ may be left out. */
static const char *
static_name(const char *name)
{
	const char *class_name = name + (name[0] == '@');
	const char *at = strchr(class_name, '@');

	if (at == NULL || at == class_name || at[1] == '\0' || strchr(at + 1, '@') != NULL ||
		strpbrk(name, "() ") != NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_NAME),
				errmsg("\"%s\" is not the name of a static", name),
				errhint("Write it as mappers do, without arguments: @com.example.Util@method."));
	return psprintf("@%s", class_name);
}

void
registry_add_static(const char *name, const char *function_name)
{
	Oid function = routine_lookup(function_name);
	StoredRegistration registration = {REGISTRATION_STATIC,
									   static_name(name),
									   get_func_nargs(function),
									   {format_procedure_qualified(function), NULL}};

	store_begin_change("pgbatis.register_static()");
	store_put_registration(&registration);
}

void
registry_remove(RegistrationKind kind, const char *name)
{
	bool is_static = kind == REGISTRATION_STATIC;

	store_begin_change(is_static ? "pgbatis.unregister_static()"
								 : "pgbatis.unregister_type_handler()");
	if (!store_delete_registrations(kind, is_static ? static_name(name) : name))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("%s \"%s\" is not registered", is_static ? "static" : "type handler", name));
}
