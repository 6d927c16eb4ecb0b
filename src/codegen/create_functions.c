/*
 * create_functions.c
 *	  Gives every statement of a namespace a function in SQL, or else raises an error.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "utils/regproc.h"

#include "check/check_mappers.h"
#include "codegen/create_functions.h"
#include "codegen/ddl.h"
#include "util/words.h"

typedef struct Wanted
{
	const StatementSummary *summary;
	Signature *signature;
	const StoredFunction *old; /* or NULL */
} Wanted;

static Wanted *
want_function(Table *summaries, Table *by_name, const Statement *statement)
{
	const char *name =
		signature_plain_name("statement", words_last_part(statement->id), statement->id);
	const Wanted *rival = table_get_name(by_name, name);
	Wanted *wanted = palloc(sizeof(Wanted));

	*wanted = (Wanted){statement_summary_of(summaries, statement),
					   signature_create(GENERATOR_FUNCTIONS, summaries, statement)};
	wanted->signature->name = name;
	if (rival != NULL)
		ereport(ERROR, errcode(ERRCODE_DUPLICATE_FUNCTION),
				errmsg("statements \"%s\" and \"%s\" would both be the function \"%s\"",
					   rival->summary->statement->id, statement->id, name),
				errhint("Use pgbatis.create_api, or rename one of them."));
	table_put_name(by_name, name, wanted);
	return wanted;
}

static List *
want_functions(Library *library, const char *namespace)
{
	Table *summaries = table_new(CurrentMemoryContext);
	Table *by_name = table_new(CurrentMemoryContext);
	List *wanted = NIL;
	int level = check_begin_quiet();
	ListCell *cell;

	foreach(cell, library_declarations(library, namespace))
	{
		const Declaration *declaration = lfirst(cell);
		const Statement *statement;
		Whereabouts where;

		if (declaration->kind != DECLARATION_STATEMENT)
			continue;
		statement = library_statement(library, declaration->id);
		whereabouts_push(&where);
		where.place = &statement->place;
		where.statement = statement->id;
		wanted = lappend(wanted, want_function(summaries, by_name, statement));
		whereabouts_pop(&where);
	}
	check_end_quiet(level);
	return wanted;
}

/* The mark decides, whatever has been done to the rest of the body. */
static bool
is_ours(const StoredFunction *function, const char *namespace)
{
	return function_body_is_marked(function->source, GENERATOR_FUNCTIONS, namespace,
								   function->signature.name);
}

/* An overload would do too, but PostgREST cannot choose between two with optional arguments. */
static const StoredFunction *
find_predecessor(List *functions, const Wanted *wanted)
{
	const Statement *statement = wanted->summary->statement;
	const StoredFunction *found = NULL;
	ListCell *cell;

	foreach(cell, functions)
	{
		const StoredFunction *function = lfirst(cell);

		if (strcmp(function->signature.name, wanted->signature->name) != 0)
			continue;
		if (!is_ours(function, statement->namespace) || found != NULL)
			ereport(ERROR, errcode(ERRCODE_DUPLICATE_FUNCTION),
					errmsg("function %s is in the way of statement \"%s\"",
						   format_procedure_qualified(function->oid), statement->id),
					errdetail("It was not made by create_functions for this namespace."),
					errhint("Rename or drop it, or choose another schema."));
		found = function;
	}
	return found;
}

static List *
synchronise(List *all_wanted, const char *namespace, Oid schema)
{
	List *functions = stored_functions_in(schema);
	List *unwanted = list_copy(functions);
	List *created = NIL;
	ListCell *cell;

	foreach(cell, all_wanted)
	{
		Wanted *wanted = lfirst(cell);

		wanted->old = find_predecessor(functions, wanted);
		unwanted = list_delete_ptr(unwanted, unconstify(StoredFunction *, wanted->old));
	}
	foreach(cell, unwanted)
		if (is_ours(lfirst(cell), namespace))
			ddl_drop_function(lfirst(cell));
	foreach(cell, all_wanted)
	{
		const Wanted *wanted = lfirst(cell);

		signature_follow(wanted->signature, wanted->old ? &wanted->old->signature : NULL,
						 wanted->summary);
		signature_warn_of_error(wanted->summary, wanted->old != NULL);
		created = lappend_oid(
			created, ddl_install_function(wanted->signature, wanted->summary, wanted->old, schema));
	}
	return created;
}

/* A namespace whose last mapper has been dropped still has functions to remove. */
static bool
has_leftovers(const char *namespace, const char *schema_name)
{
	Oid schema = get_namespace_oid(schema_name, true);
	ListCell *cell;

	foreach(cell, OidIsValid(schema) ? stored_functions_in(schema) : NIL)
		if (is_ours(lfirst(cell), namespace))
			return true;
	return false;
}

List *
functions_create(Library *library, const char *namespace, const char *schema)
{
	List *wanted;

	ddl_check_target(GENERATOR_FUNCTIONS, schema);
	if (library_files(library, namespace) == NIL && !has_leftovers(namespace, schema))
		check_require_namespace(namespace);
	wanted = want_functions(library, namespace);
	return synchronise(wanted, namespace, ddl_open_schema(schema));
}
