/*
 * library.c
 *	  Keeps this connection's compiled mappers, and starts afresh when anything stored changes.
 */
#include "postgres.h"

#include "utils/inval.h"
#include "utils/memutils.h"

#include "mapper/builder.h"
#include "mapper/interceptors.h"
#include "mapper/library_internal.h"
#include "mapper/options.h"
#include "reflection/object_members.h"
#include "reflection/type_registry.h"
#include "store/extension_rows.h"

static Library *current;
static List *libraries; /* the current one and the retired, in TopMemoryContext */

static void
on_relation_change(Datum arg, Oid relid)
{
	ListCell *cell;

	if (!store_uses_relation(relid))
		return;
	current = NULL;
	foreach(cell, libraries)
		read_set_invalidate(((Library *) lfirst(cell))->read_set);
}

/* Pins are dropped during error recovery too, so freeing waits for the next call. */
static void
free_retired(void)
{
	ListCell *cell;

	foreach(cell, libraries)
	{
		Library *library = lfirst(cell);

		if (library != current && library->pins == 0)
		{
			libraries = foreach_delete_current(libraries, cell);
			MemoryContextDelete(library->memory);
		}
	}
}

static void
unpin(void *library)
{
	((Library *) library)->pins--;
}

void
library_pin(Library *library, MemoryContext owner)
{
	MemoryContextCallback *callback = MemoryContextAlloc(owner, sizeof(MemoryContextCallback));

	callback->func = unpin;
	callback->arg = library;
	MemoryContextRegisterResetCallback(owner, callback);
	library->pins++;
}

void
library_retire(const Library *library)
{
	if (library == current)
		current = NULL;
}

bool
library_is_one_version(Library *library)
{
	if (read_set_is_one_version(library->read_set))
		return true;
	library_retire(library);
	return false;
}

static void *
read_config(Library *library, const void *unused)
{
	StoredConfig stored = store_config();
	const XmlNode *root = stored.source ? config_parse(stored.source) : NULL;
	Config *config = options_read_config(root, stored.options, false);

	read_set_add_config(library->read_set, stored.stamp);
	config->interceptors = interceptors_read(stored.interceptors);
	if (stored.has_types)
		config->types =
			type_registry_create(library->memory, library->registry, object_members_behaviour);
	return config;
}

static Library *
create_library(void)
{
	static uint64 created;
	MemoryContext memory =
		AllocSetContextCreate(TopMemoryContext, "pgbatis mappers", ALLOCSET_DEFAULT_SIZES);
	Library *library = MemoryContextAllocZero(memory, sizeof(Library));
	MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);

	library->memory = memory;
	library->read_set = read_set_create(memory);
	libraries = lappend(libraries, library);
	MemoryContextSwitchTo(caller);
	library->namespaces = table_new(memory);
	library->statements = table_new(memory);
	library->registry = registry_create(memory);
	if (created == 0)
		CacheRegisterRelcacheCallback(on_relation_change, (Datum) 0);
	library->serial = ++created;
	return library;
}

Library *
library_acquire(MemoryContext owner)
{
	Library *library;

	AcceptInvalidationMessages();
	if (list_length(libraries) > (current != NULL))
		free_retired();
	if (current == NULL)
		current = create_library();

	library = current;
	library_pin(library, owner);
	if (library->config == NULL)
		library->config = compile_unit_run(library, read_config, NULL);
	return library;
}

bool
library_is_current(const Library *library)
{
	return library == current;
}

uint64
library_serial(const Library *library)
{
	return library->serial;
}

MemoryContext
library_memory(const Library *library)
{
	return library->memory;
}

const Config *
library_config(const Library *library)
{
	return library->config;
}

Registry *
library_registry(const Library *library)
{
	return library->registry;
}

const TypeHandler *
library_type_handler(Library *library, const char *name, JavaType *type)
{
	const TypeHandler *handler =
		registry_handler(library->registry, config_class(library->config, name));

	return !handler->registered && javatype_of_handler(handler->class_name, type) ? NULL : handler;
}

static void *
build_statement(Library *library, const void *declaration)
{
	return statement_build(library, unconstify(void *, declaration));
}

Statement *
library_statement(Library *library, const char *name)
{
	Statement *statement = table_get_name(library->statements, name);
	const Fault *fault = NULL;
	Declaration *declaration;

	if (statement != NULL)
		return statement;

	if (strchr(name, '.') == NULL)
		declaration = lookup_bare_id(library, name);
	else
		declaration =
			lookup_reference(library, DECLARATION_STATEMENT, NULL, name, (Place){0}, &fault);
	if (declaration == NULL)
		ereport(ERROR, errcode(fault->sqlstate), errmsg("%s", fault->message),
				fault->hint ? errhint("%s", fault->hint) : 0);

	statement = compile_unit_run(library, build_statement, declaration);
	table_put_name(library->statements, MemoryContextStrdup(library->memory, name), statement);
	return statement;
}

Statement *
library_acquire_statement(MemoryContext owner, const char *name)
{
	for (;;)
	{
		Library *library = library_acquire(owner);
		Statement *statement = library_statement(library, name);

		if (library_is_one_version(library))
			return statement;
	}
}

static void *
build_result_map(Library *library, const void *arg)
{
	const Declaration *declaration = arg;

	return unconstify(ResultMap *, resultmap_follow(library, declaration->file->namespace,
													declaration->id, declaration->place));
}

const ResultMap *
library_result_map(Library *library, const char *namespace, const char *id, Place place)
{
	const Fault *fault;
	Declaration *declaration =
		lookup_reference(library, DECLARATION_RESULT_MAP, namespace, id, place, &fault);

	if (declaration == NULL)
		return resultmap_follow(library, namespace, id, place);
	return declaration->compiled ? declaration->compiled
								 : compile_unit_run(library, build_result_map, declaration);
}

static void *
build_fragment(Library *library, const void *arg)
{
	Declaration *fragment = unconstify(void *, arg);
	Builder builder = builder_for(library, fragment);
	Statement *statement = palloc(sizeof(Statement));

	*statement = (Statement){.namespace = fragment->file->namespace,
							 .place = fragment->place,
							 .library = library,
							 .config = library->config};
	library->where.place = &fragment->place;
	compile_unit_remember(library, fragment, statement);
	options_resolve(statement, fragment->id);
	script_build(&builder, statement, fragment->element);
	return statement;
}

Statement *
library_fragment(Library *library, const Declaration *fragment)
{
	return fragment->compiled ? fragment->compiled
							  : compile_unit_run(library, build_fragment, fragment);
}
