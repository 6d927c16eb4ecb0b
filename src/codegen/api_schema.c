/*
 * api_schema.c
 *	  Names the functions of all the namespaces that share a schema.
 *
 * A name depends on the ids of all their statements, and not on any order.  It is the first of
 * these that no other statement would have:
 *
 *	  find_by_id				   the id in snake case
 *	  findById					   the id, where its own namespace also has find_by_id
 *	  blog_find_by_id			   after the last part of the namespace
 *	  blog_find_by_id_1f0c3b9a	   and before a hash of the full id
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/syscache.h"

#include "codegen/api_schema.h"
#include "codegen/sql_name.h"
#include "util/words.h"

typedef struct Candidate
{
	const char *id;
	const char *namespace;
	const char *name;
	bool is_qualified;
} Candidate;

static void
add_under(Table *table, const char *key, void *member)
{
	table_put_name(table, key, lappend(table_get_name(table, key), member));
}

static void
remove_under(Table *table, const char *key, const void *member)
{
	table_put_name(
		table, key,
		list_delete_ptr(list_copy(table_get_name(table, key)), unconstify(void *, member)));
}

/* The Candidates that have the same name as another. */
static List *
find_rivals(List *candidates)
{
	Table *by_name = table_new(CurrentMemoryContext);
	List *rivals = NIL;
	ListCell *cell;

	foreach(cell, candidates)
		add_under(by_name, ((Candidate *) lfirst(cell))->name, lfirst(cell));
	foreach(cell, candidates)
		if (list_length(table_get_name(by_name, ((Candidate *) lfirst(cell))->name)) > 1)
			rivals = lappend(rivals, lfirst(cell));
	table_discard(by_name);
	return rivals;
}

static List *
candidates_of(Library *library, const char *namespace)
{
	List *candidates = NIL;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, library_declarations(library, namespace))
	{
		const Declaration *declaration = lfirst(cell);
		Candidate *candidate;

		if (declaration->kind != DECLARATION_STATEMENT)
			continue;
		candidate = palloc(sizeof(Candidate));
		*candidate =
			(Candidate){declaration->id, namespace, sql_name_of(words_last_part(declaration->id))};
		candidates = lappend(candidates, candidate);
	}
	foreach(cell, find_rivals(candidates))
		((Candidate *) lfirst(cell))->name = words_last_part(((Candidate *) lfirst(cell))->id);
	return candidates;
}

static Table *
choose_names(Library *library, List *namespaces)
{
	Table *names = table_new(CurrentMemoryContext);
	List *candidates = NIL;
	ListCell *cell;

	foreach(cell, namespaces)
		candidates = list_concat(candidates, candidates_of(library, lfirst(cell)));
	foreach(cell, find_rivals(candidates))
	{
		Candidate *rival = lfirst(cell);

		rival->name =
			psprintf("%s_%s", sql_name_of(words_last_part(rival->namespace)), rival->name);
		rival->is_qualified = true;
	}
	foreach(cell, find_rivals(candidates))
	{
		Candidate *rival = lfirst(cell);

		if (rival->is_qualified)
			rival->name = sql_name_hashed(rival->name, rival->id);
	}
	foreach(cell, candidates)
	{
		const Candidate *candidate = lfirst(cell);

		table_put_name(names, candidate->id, sql_name_fit(candidate->name, candidate->name));
	}
	return names;
}

static void
index_function(ApiSchema *schema, StoredFunction *function)
{
	schema->functions = lappend(schema->functions, function);
	add_under(schema->by_name, function->signature.name, function);
	if (function->signature.generator != GENERATOR_NONE)
		add_under(schema->by_statement, function->statement, function);
}

static void
add_namespace(ApiSchema *schema, Table *seen, const char *namespace)
{
	if (table_get_name(seen, namespace) == NULL)
		schema->namespaces = lappend(schema->namespaces, unconstify(char *, namespace));
	table_put_name(seen, namespace, schema);
}

ApiSchema *
api_schema_read(Library *library, Oid oid, List *namespaces)
{
	ApiSchema *schema = palloc(sizeof(ApiSchema));
	Table *seen = table_new(CurrentMemoryContext);
	ListCell *cell;

	*schema = (ApiSchema){oid, library, library_index_create(library),
						  .by_name = table_new(CurrentMemoryContext),
						  .by_statement = table_new(CurrentMemoryContext)};
	foreach(cell, namespaces)
		add_namespace(schema, seen, lfirst(cell));
	foreach(cell, stored_functions_in(oid))
	{
		StoredFunction *function = lfirst(cell);

		index_function(schema, function);
		if (function->signature.generator != GENERATOR_NONE)
			add_namespace(schema, seen, function->namespace);
	}
	schema->names = choose_names(library, schema->namespaces);
	return schema;
}

void
api_schema_add(ApiSchema *schema, Oid function)
{
	HeapTuple tuple = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));

	if (HeapTupleIsValid(tuple))
		index_function(schema, stored_function_of(tuple));
}

void
api_schema_remove(ApiSchema *schema, const StoredFunction *function)
{
	schema->functions = list_delete_ptr(schema->functions, unconstify(StoredFunction *, function));
	remove_under(schema->by_name, function->signature.name, function);
	remove_under(schema->by_statement, function->statement, function);
}

bool
api_schema_is_orphan(const ApiSchema *schema, const StoredFunction *function)
{
	return function->signature.generator != GENERATOR_NONE &&
		   table_get_name(schema->names, function->statement) == NULL;
}

const char *
api_schema_name_for(const ApiSchema *schema, const char *id)
{
	const char *name = table_get_name(schema->names, id);
	ListCell *cell;

	foreach(cell, (List *) table_get_name(schema->by_name, name))
	{
		const StoredFunction *function = lfirst(cell);

		if (function->signature.generator != GENERATOR_NONE &&
			strcmp(function->statement, id) != 0 && !api_schema_is_orphan(schema, function))
			return sql_name_hashed(name, id);
	}
	return name;
}
