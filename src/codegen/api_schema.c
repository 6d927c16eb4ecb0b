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
 *
 * The name of a function whose statement is gone counts as one that its namespace still has.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/syscache.h"

#include "codegen/api_schema.h"
#include "codegen/retired_names.h"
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

/* By name, the namespaces of the functions whose statements are gone, whether dropped or not. */
static Table *
find_former_owners(const ApiSchema *schema)
{
	Table *owners = retired_names_in(schema->oid);
	ListCell *cell;

	foreach(cell, schema->functions)
	{
		const StoredFunction *function = lfirst(cell);

		if (api_schema_is_orphan(schema, function))
			table_put_name(owners, function->signature.name,
						   unconstify(char *, function->namespace));
	}
	return owners;
}

/* The Candidates that cannot have their names, which are another's too or a former owner's. */
static List *
find_refused(ApiSchema *schema, List *candidates, Table *former_owners)
{
	List *refused = find_rivals(candidates);
	ListCell *cell;

	foreach(cell, candidates)
	{
		const Candidate *candidate = lfirst(cell);
		const char *name = sql_name_fit(candidate->name, candidate->name);
		const char *owner = table_get_name(former_owners, name);
		WithheldName *withheld;

		if (owner == NULL || strcmp(owner, candidate->namespace) == 0 ||
			list_member_ptr(refused, candidate))
			continue;
		refused = lappend(refused, lfirst(cell));
		withheld = palloc(sizeof(WithheldName));
		*withheld = (WithheldName){name, owner};
		table_put_name(schema->withheld, candidate->id, withheld);
	}
	return refused;
}

static void
note_names(ApiSchema *schema, List *candidates)
{
	ListCell *cell;

	foreach(cell, candidates)
	{
		const Candidate *candidate = lfirst(cell);

		table_put_name(schema->names, candidate->id,
					   sql_name_fit(candidate->name, candidate->name));
	}
}

static void
choose_names(ApiSchema *schema)
{
	List *candidates = NIL;
	Table *former_owners;
	ListCell *cell;

	foreach(cell, schema->namespaces)
		candidates = list_concat(candidates, candidates_of(schema->library, lfirst(cell)));
	note_names(schema, candidates);
	former_owners = find_former_owners(schema);
	foreach(cell, find_refused(schema, candidates, former_owners))
	{
		Candidate *refused = lfirst(cell);

		refused->name =
			psprintf("%s_%s", sql_name_of(words_last_part(refused->namespace)), refused->name);
		refused->is_qualified = true;
	}
	foreach(cell, find_refused(schema, candidates, former_owners))
	{
		Candidate *refused = lfirst(cell);

		if (refused->is_qualified)
			refused->name = sql_name_hashed(refused->name, refused->id);
	}
	note_names(schema, candidates);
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

	*schema = (ApiSchema){oid,
						  library,
						  library_index_create(library),
						  .names = table_new(CurrentMemoryContext),
						  .withheld = table_new(CurrentMemoryContext),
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
	choose_names(schema);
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
