/*
 * lookup.c
 *	  Finds a statement, result map or fragment by its id, and suggests one for a misspelt id.
 */
#include "postgres.h"

#include "mapper/builder.h"
#include "store/extension_rows.h"
#include "util/words.h"

static const char *const kind_names[] = {
	[DECLARATION_STATEMENT] = "statement",
	[DECLARATION_RESULT_MAP] = "resultMap",
	[DECLARATION_FRAGMENT] = "<sql> fragment",
	[DECLARATION_PARAMETER_MAP] = "parameterMap",
};

static int
compare_names(const ListCell *a, const ListCell *b)
{
	return strcmp(lfirst(a), lfirst(b));
}

List *
library_namespaces(void)
{
	Table *seen = table_new(CurrentMemoryContext);
	List *names = NIL;
	ListCell *cell;

	foreach(cell, store_index())
	{
		char *name = unconstify(char *, ((StoredMapper *) lfirst(cell))->namespace);

		if (table_get_name(seen, name) == NULL)
			names = lappend(names, name);
		table_put_name(seen, name, name);
	}
	list_sort(names, compare_names);
	return names;
}

static const char *
suggest_declaration(Library *library, DeclarationKind kind, const char *namespace, const char *id)
{
	List *ids = NIL;
	const char *closest;
	ListCell *cell;

	if (library_files(library, namespace) == NIL)
		return psprintf("No mapper with the namespace \"%s\" is loaded.", namespace);
	foreach(cell, library_declarations(library, namespace))
		if (((Declaration *) lfirst(cell))->kind == kind)
			ids = lappend(ids,
						  unconstify(char *, words_last_part(((Declaration *) lfirst(cell))->id)));
	closest = words_closest(id, ids);
	list_free(ids);
	return closest ? psprintf("Perhaps you meant \"%s.%s\".", namespace, closest) : NULL;
}

Declaration *
lookup_reference(Library *library, DeclarationKind kind, const char *namespace,
				 const char *reference, Place place, const Fault **fault)
{
	const char *id = words_last_part(reference);
	const char *home = id == reference ? namespace : pnstrdup(reference, id - 1 - reference);
	Declaration *declaration;

	declaration = namespace_declaration(library, kind, home, id);
	if (declaration == NULL)
		*fault = fault_make(place, ERRCODE_UNDEFINED_OBJECT, "dangling-reference",
							suggest_declaration(library, kind, home, id),
							"%s \"%s.%s\" does not exist", kind_names[kind], home, id);
	return declaration;
}

Declaration *
lookup_bare_id(Library *library, const char *id)
{
	Declaration *found = NULL;
	List *all_ids = NIL;
	const char *closest;
	ListCell *cell;
	ListCell *id_cell;

	foreach(cell, store_index())
	{
		const StoredMapper *mapper = lfirst(cell);

		all_ids = list_concat(all_ids, mapper->statement_ids);
		foreach(id_cell, mapper->statement_ids)
		{
			Declaration *declaration =
				strcmp(lfirst(id_cell), id) == 0
					? namespace_declaration(library, DECLARATION_STATEMENT, mapper->namespace, id)
					: NULL;

			if (declaration != NULL && found != NULL && declaration != found)
				ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_ALIAS),
						errmsg("statement \"%s\" is ambiguous", id),
						errhint("Write \"%s\" or \"%s\".", found->id, declaration->id));
			found = declaration ? declaration : found;
		}
	}
	if (found != NULL)
		return found;

	closest = words_closest(id, all_ids);
	ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT), errmsg("statement \"%s\" does not exist", id),
			closest && strcmp(closest, id) != 0 ? errhint("Perhaps you meant \"%s\".", closest)
												: 0);
}
