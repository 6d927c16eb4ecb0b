/*
 * namespace.c
 *	  Parses the files of a namespace when it is first needed, and lists what they declare.
 *
 * Of several elements with one id, the one whose databaseId fits best is the declaration.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "mapper/builder.h"
#include "mapper/library_internal.h"
#include "store/extension_rows.h"
#include "util/words.h"
#include "xml/grammar.h"

typedef struct Namespace
{
	List *files;
	List *declarations;
	Table *by_id[DECLARATION_KINDS];
	const CacheOptions *cache;
	const char *database_id;
} Namespace;

bool
declaration_kind(const XmlNode *element, DeclarationKind *kind)
{
	if (element->name == NULL || xml_attribute(element, "id") == NULL)
		return false;
	if (xml_is(element, "resultMap"))
		*kind = DECLARATION_RESULT_MAP;
	else if (xml_is(element, "sql"))
		*kind = DECLARATION_FRAGMENT;
	else if (xml_is(element, "parameterMap"))
		*kind = DECLARATION_PARAMETER_MAP;
	else
		*kind = DECLARATION_STATEMENT;
	return true;
}

/* An id may repeat its namespace. */
const char *
declaration_short_id(const char *namespace, const XmlNode *element)
{
	const char *id = xml_attribute(element, "id");
	Size length = strlen(namespace);

	return strncmp(id, namespace, length) == 0 && id[length] == '.' ? id + length + 1 : id;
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
	if (database_rank(library, element) >
		config_database_rank(library->config, namespace->database_id))
	namespace->database_id = config_attribute(library->config, element, "databaseId");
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

	if (namespace != NULL)
		return namespace;
	stored = store_mappers_in(name);

	/* That a namespace is missing counts too, if a mapper refers to it. */
	if (stored != NIL || library->unit != NULL)
		read_set_add_namespace(library->read_set, name, stored);
	return stored ? compile_unit_run(library, read_namespace, stored) : NULL;
}

Declaration *
namespace_declaration(Library *library, DeclarationKind kind, const char *name, const char *id)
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
namespace_cache_slot(Library *library, const char *namespace)
{
	return &find_namespace(library, namespace)->cache;
}

const char *
namespace_database_id(Library *library, const char *namespace)
{
	return find_namespace(library, namespace)->database_id;
}
