/*
 * library.c
 *	  Reads and keeps the mappers, and retires them on any change.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/inval.h"
#include "utils/memutils.h"

#include "mapper/builder.h"
#include "mapper/grammar.h"
#include "store/registry.h"
#include "store/tables.h"
#include "util/limit.h"
#include "util/words.h"

/* What the store had just before we read a namespace, or the config. */
typedef struct Reading
{
	const char *namespace;
	uint64 stamp;
} Reading;

typedef struct Namespace
{
	List *files;
	List *declarations;
	Table *by_id[DECLARATION_KINDS];
	const CacheOptions *cache;
} Namespace;

struct Library
{
	MemoryContext memory;
	uint64 serial;
	int pins;
	const Config *config;
	Table *namespaces;
	Table *statements; /* by the names that callers have used */
	Registry *registry;

	List *readings;
	int nconfirmed; /* so many of them have been seen to hold at one moment */

	/* While compiling. */
	MemoryContext unit;
	List *unfinished; /* the Declarations of the unit */
	Whereabouts where;
};

static Library *current;
static List *libraries; /* the current one and the retired, in TopMemoryContext */

static void
on_relation_change(Datum arg, Oid relid)
{
	if (store_uses_relation(relid))
		current = NULL;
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
library_check_limits(const Library *library)
{
	CHECK_FOR_INTERRUPTS();
	limit_check_compiled((int64) MemoryContextMemAllocated(library->unit, false));
}

Whereabouts *
library_whereabouts(Library *library)
{
	return &library->where;
}

static void
finish_unit(Library *library)
{
	ListCell *cell;

	foreach(cell, library->unfinished)
		if (((Declaration *) lfirst(cell))->kind == DECLARATION_STATEMENT)
			statement_finish(((Declaration *) lfirst(cell))->compiled);
	list_free(library->unfinished);
}

/* The Library is retired too, so that the memory of a file that was half read comes back. */
static void
abandon_unit(Library *library)
{
	ListCell *cell;

	foreach(cell, library->unfinished)
		((Declaration *) lfirst(cell))->compiled = NULL;
	MemoryContextDelete(library->unit);
	if (library == current)
		current = NULL;
}

/*
 * Runs one step of compiling.  With all the steps that it leads to it is a unit, which has
 * memory of its own and is kept whole or not at all.
 */
static void *
build(Library *library, void *(*step)(Library *library, const void *arg), const void *arg)
{
	MemoryContext caller = CurrentMemoryContext;
	void *volatile result = NULL;
	volatile bool complete = false;

	if (library->unit != NULL)
		return step(library, arg);

	library->unit =
		AllocSetContextCreate(library->memory, "pgbatis compiled", ALLOCSET_START_SMALL_SIZES);
	MemoryContextSwitchTo(library->unit);
	PG_TRY();
	{
		whereabouts_push(&library->where);
		result = step(library, arg);
		finish_unit(library);
		whereabouts_pop(&library->where);
		complete = true;
	}
	PG_FINALLY();
	{
		MemoryContextSwitchTo(caller);
		if (!complete)
			abandon_unit(library);
		library->unit = NULL;
		library->unfinished = NIL;
	}
	PG_END_TRY();
	return result;
}

void
library_remember(Library *library, Declaration *declaration, void *compiled)
{
	library->unfinished = lappend(library->unfinished, declaration);
	declaration->compiled = compiled;
}

static void
note_reading(Library *library, const char *namespace, uint64 stamp)
{
	MemoryContext caller = MemoryContextSwitchTo(library->memory);
	Reading *reading = palloc(sizeof(Reading));

	*reading = (Reading){namespace ? pstrdup(namespace) : NULL, stamp};
	library->readings = lappend(library->readings, reading);
	MemoryContextSwitchTo(caller);
}

/* The invalidation cannot tell us: it is sent a moment after its commit has become visible. */
bool
library_is_one_version(Library *library)
{
	ListCell *cell;

	if (library->nconfirmed == list_length(library->readings))
		return true;
	foreach(cell, library->readings)
	{
		const Reading *reading = lfirst(cell);

		if (store_stamp(reading->namespace) != reading->stamp)
		{
			if (library == current)
				current = NULL;
			return false;
		}
	}
	library->nconfirmed = list_length(library->readings);
	return true;
}

static void *
read_config(Library *library, const void *unused)
{
	uint64 stamp = store_stamp(NULL);
	char *source = store_config();
	XmlNode *root = source ? xml_read(source) : NULL;

	if (root != NULL)
		grammar_check_config(root);
	note_reading(library, NULL, stamp);
	return config_read(root, false);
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
		library->config = build(library, read_config, NULL);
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

static int
database_rank(const Library *library, const XmlNode *element)
{
	return config_database_rank(library->config,
								config_attribute(library->config, element, "databaseId"));
}

static void
declare(Library *library, Namespace *namespace, const MapperFile *file, const XmlNode *element)
{
	Declaration *declaration;
	const Declaration *rival;
	DeclarationKind kind;
	const char *id;

	CHECK_FOR_INTERRUPTS();
	if (!declaration_kind(element, &kind) || database_rank(library, element) == 0)
		return;
	id = declaration_short_id(file->namespace, element);
	rival = table_get_name(namespace->by_id[kind], id);
	if (rival != NULL && database_rank(library, rival->element) >= database_rank(library, element))
		return;

	declaration = palloc0(sizeof(Declaration));
	declaration->kind = kind;
	declaration->id = psprintf("%s.%s", file->namespace, id);
	declaration->place = (Place){file->name, element->line};
	declaration->file = file;
	declaration->element = element;
	table_put_name(namespace->by_id[kind], id, declaration);
	namespace->declarations = lappend(namespace->declarations, declaration);
}

/* A row that was restored or written by plain SQL has not been through load_mapper. */
static const MapperFile *
read_file(const StoredMapper *stored)
{
	MapperFile *file = palloc(sizeof(MapperFile));
	Place place = {pstrdup(stored->name), 1};
	Whereabouts where;

	whereabouts_push(&where);
	where.place = &place;
	*file = (MapperFile){place.mapper, pstrdup(stored->namespace), stored->raw_substitution,
						 xml_read(stored->source)};
	grammar_check_mapper(file->root);
	whereabouts_pop(&where);
	return file;
}

/* Files outlast the unit that first needs them. */
static void *
read_namespace(Library *library, const void *stored_mappers)
{
	MemoryContext caller = MemoryContextSwitchTo(library->memory);
	Namespace *space = palloc0(sizeof(Namespace));
	List *candidates;
	ListCell *cell;
	ListCell *child;

	for (int kind = 0; kind < DECLARATION_KINDS; kind++)
		space->by_id[kind] = table_new(library->memory);
	foreach(cell, (const List *) stored_mappers)
	{
		const MapperFile *file = read_file(lfirst(cell));

		space->files = lappend(space->files, unconstify(MapperFile *, file));
		foreach(child, file->root->children)
			declare(library, space, file, lfirst(child));
	}

	candidates = space->declarations;
	space->declarations = NIL;
	foreach(cell, candidates)
	{
		Declaration *declaration = lfirst(cell);

		if (table_get_name(space->by_id[declaration->kind], words_last_part(declaration->id)) ==
			declaration)
			space->declarations = lappend(space->declarations, declaration);
	}
	table_put_name(library->namespaces, ((MapperFile *) linitial(space->files))->namespace, space);
	MemoryContextSwitchTo(caller);
	return space;
}

/* Returns NULL if there is none.  That is not remembered: callers can make up any number. */
static Namespace *
find_namespace(Library *library, const char *name)
{
	Namespace *namespace = table_get_name(library->namespaces, name);
	List *stored;
	uint64 stamp;

	if (namespace != NULL)
		return namespace;
	stamp = store_stamp(name);
	stored = store_mappers_in(name);

	/* That a namespace is missing counts too, if a mapper refers to it. */
	if (stored != NIL || library->unit != NULL)
		note_reading(library, name, stamp);
	return stored ? build(library, read_namespace, stored) : NULL;
}

Declaration *
library_declaration(Library *library, DeclarationKind kind, const char *name, const char *id)
{
	Namespace *namespace = find_namespace(library, name);

	return namespace ? table_get_name(namespace->by_id[kind], id) : NULL;
}

List *
library_declarations(Library *library, const char *name)
{
	Namespace *namespace = find_namespace(library, name);

	return namespace ? namespace->declarations : NIL;
}

List *
library_files(Library *library, const char *name)
{
	Namespace *namespace = find_namespace(library, name);

	return namespace ? namespace->files : NIL;
}

const CacheOptions **
library_cache_slot(Library *library, const char *namespace)
{
	return &find_namespace(library, namespace)->cache;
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
		declaration = library_statement_by_id(library, name);
	else
		declaration =
			library_follow(library, DECLARATION_STATEMENT, NULL, name, (Place){0}, &fault);
	if (declaration == NULL)
		ereport(ERROR, errcode(fault->sqlstate), errmsg("%s", fault->message),
				fault->hint ? errhint("%s", fault->hint) : 0);

	statement = build(library, build_statement, declaration);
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
		library_follow(library, DECLARATION_RESULT_MAP, namespace, id, place, &fault);

	if (declaration == NULL)
		return resultmap_follow(library, namespace, id, place);
	return declaration->compiled ? declaration->compiled
								 : build(library, build_result_map, declaration);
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
	library_remember(library, fragment, statement);
	script_build(&builder, statement, fragment->element);
	return statement;
}

Statement *
library_fragment(Library *library, const Declaration *fragment)
{
	return fragment->compiled ? fragment->compiled : build(library, build_fragment, fragment);
}
