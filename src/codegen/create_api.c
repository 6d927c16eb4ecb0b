/*
 * create_api.c
 *	  Brings the functions of a schema up to date with the statements of some namespaces.
 *
 * Each statement is analysed and each function installed in a subtransaction of its own, so that
 * one that fails costs a warning and nothing else.  A function keeps its name for as long as its
 * statement exists, even if a newcomer has since made that name ambiguous, and after that the name
 * is retired.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "miscadmin.h"
#include "utils/regproc.h"

#include "check/check_mappers.h"
#include "codegen/api_schema.h"
#include "codegen/create_api.h"
#include "codegen/ddl.h"
#include "codegen/result_types.h"
#include "codegen/retired_names.h"
#include "util/subxact.h"

/* The work on one statement. */
typedef struct Job
{
	Library *library;
	LibraryIndex *index;
	Table *summaries;
	const Declaration *declaration;
	const StatementSummary *summary;
	Signature *signature; /* without its name; NULL if the statement cannot have a function */
	const char *obstacle; /* why */
} Job;

typedef struct Installation
{
	const Job *job;
	Oid schema;
	Signature signature;
	const StoredFunction *old; /* that it succeeds, or NULL */
	Oid function;
} Installation;

/* A table that one statement makes for another, often a temporary one, is not there yet. */
static bool
awaits_table(const Job *job)
{
	const Fault *error = job->summary->error;

	return error->sqlstate == ERRCODE_UNDEFINED_TABLE &&
		   library_index_creator(job->index, error->message) != NULL;
}

static void
analyse_statement(void *arg)
{
	Job *job = arg;
	const Statement *statement = library_statement(job->library, job->declaration->id);

	job->summary = statement_summary_of(job->summaries, statement);
	if (job->summary->analyses || awaits_table(job))
		job->signature = signature_create(GENERATOR_API, job->summaries, statement);
	else
		job->obstacle = job->summary->error->message;
}

static Job *
begin_job(const ApiSchema *schema, Table *summaries, const Declaration *declaration)
{
	Job *job = palloc(sizeof(Job));
	int level = check_begin_quiet();
	const ErrorData *error;

	CHECK_FOR_INTERRUPTS();
	*job = (Job){schema->library, schema->index, summaries, declaration};
	if ((error = subxact_try(analyse_statement, job, true)) != NULL)
		job->obstacle = error->message;
	check_end_quiet(level);
	return job;
}

static void
warn_of_obstacle(const Job *job, bool has_function, const char *obstacle, const char *hint)
{
	const Fault *error = job->signature == NULL && job->summary ? job->summary->error : NULL;
	Whereabouts where;

	whereabouts_push(&where);
	where.place = error ? &error->place : &job->declaration->place;
	where.statement = job->declaration->id;
	ereport(WARNING,
			errmsg(has_function ? "function of statement \"%s\" is left as it was: %s"
								: "statement \"%s\" gets no function: %s",
				   job->declaration->id, obstacle),
			hint ? errhint("%s", hint) : 0);
	whereabouts_pop(&where);
}

static void
install(void *arg)
{
	Installation *work = arg;

	work->function =
		ddl_install_function(&work->signature, work->job->summary, work->old, work->schema);
}

/* Sets what has the name.  An overload would do, but PostgREST and sqlc cannot tell two apart. */
static const StoredFunction *
find_obstacle(const ApiSchema *schema, Installation *work)
{
	const Statement *statement = work->job->summary->statement;
	ListCell *cell;

	foreach(cell, (List *) table_get_name(schema->by_name, work->signature.name))
	{
		const StoredFunction *function = lfirst(cell);

		if (function->signature.generator == GENERATOR_NONE || foreach_current_index(cell) > 0 ||
			strcmp(function->namespace, statement->namespace) != 0 ||
			(strcmp(function->statement, statement->id) != 0 &&
			 !api_schema_is_orphan(schema, function)))
			return function;
		work->old = function;
	}
	return NULL;
}

/* "model" is a function of the statement to follow if none has the name.  InvalidOid on failure. */
static Oid
install_as(ApiSchema *schema, const Job *job, const char *name, const StoredFunction *model)
{
	Installation work = {job, schema->oid, *job->signature, model};
	const StoredFunction *obstacle;
	const ErrorData *error;
	bool takes_place;

	work.signature.name = name;
	if ((obstacle = find_obstacle(schema, &work)) != NULL)
	{
		warn_of_obstacle(job, model != NULL,
						 psprintf("function %s is in the way", format_procedure(obstacle->oid)),
						 "Rename or drop it, or choose another schema.");
		return InvalidOid;
	}
	takes_place = work.old != NULL && strcmp(work.old->signature.name, name) == 0;
	signature_follow(&work.signature, work.old ? &work.old->signature : NULL, job->summary);
	if ((error = subxact_try(install, &work, false)) != NULL)
	{
		warn_of_obstacle(job, work.old != NULL, error->message, error->detail);
		return InvalidOid;
	}
	if (takes_place)
		api_schema_remove(schema, work.old);
	api_schema_add(schema, work.function);
	return work.function;
}

static void
warn_of_withheld_name(const ApiSchema *schema, const char *id)
{
	const WithheldName *withheld = table_get_name(schema->withheld, id);

	if (withheld != NULL)
		ereport(
			WARNING, errmsg("function of statement \"%s\" is not named \"%s\"", id, withheld->name),
			errdetail("Callers may know that name from namespace \"%s\".", withheld->namespace),
			errhint(
				"If the statement has moved, run update_api, drop the domain %s, and run it again.",
				retired_names_domain(schema->oid, withheld->namespace)));
}

static Oid
install_all(ApiSchema *schema, const Job *job)
{
	const char *id = job->declaration->id;
	const char *name = api_schema_name_for(schema, id);
	List *existing = list_copy(table_get_name(schema->by_statement, id));
	Oid function;
	ListCell *cell;

	if (job->signature == NULL)
	{
		warn_of_obstacle(job, existing != NIL, job->obstacle, NULL);
		return InvalidOid;
	}
	signature_warn_of_error(job->summary, existing != NIL);
	if (existing == NIL)
		warn_of_withheld_name(schema, id);

	function = install_as(schema, job, name, existing ? linitial(existing) : NULL);
	foreach(cell, existing)
		if (strcmp(((StoredFunction *) lfirst(cell))->signature.name, name) != 0)
			install_as(schema, job, ((StoredFunction *) lfirst(cell))->signature.name,
					   lfirst(cell));
	return function;
}

static void
retire_function(void *arg)
{
	const StoredFunction *function = arg;

	ddl_drop_function(function);
	retired_names_add(function->schema, function->namespace, function->signature.name);
}

static void
drop_orphans(ApiSchema *schema, const char *namespace)
{
	ListCell *cell;

	foreach(cell, list_copy(schema->functions))
	{
		StoredFunction *function = lfirst(cell);
		const ErrorData *error;

		if (function->namespace == NULL || strcmp(function->namespace, namespace) != 0 ||
			!api_schema_is_orphan(schema, function))
			continue;
		if ((error = subxact_try(retire_function, function, false)) == NULL)
			api_schema_remove(schema, function);
		else
			ereport(WARNING,
					errmsg("statement \"%s\" is gone, but its function stays: %s",
						   function->statement, error->message),
					error->detail ? errdetail("%s", error->detail) : 0);
	}
}

/* With a NULL namespace, any.  Returns NULL if create_api has made none. */
static const StoredFunction *
find_api_function(const ApiSchema *schema, const char *namespace, bool composite_only)
{
	ListCell *cell;

	foreach(cell, schema->functions)
	{
		const StoredFunction *function = lfirst(cell);

		if (function->signature.generator == GENERATOR_API &&
			(function->signature.is_composite || !composite_only) &&
			(namespace == NULL || strcmp(function->namespace, namespace) == 0))
			return function;
	}
	return NULL;
}

static void
choose_row_type(Job *job, const ResultTypes *types)
{
	job->signature->row_type = result_types_find(types, job->summary->statement, &job->obstacle);
	if (job->obstacle != NULL)
		job->signature = NULL;
}

static List *
update_namespace(ApiSchema *schema, const char *namespace, bool is_composite)
{
	Table *summaries = table_new(CurrentMemoryContext);
	List *jobs = NIL;
	List *with_rows = NIL;
	List *created = NIL;
	ResultTypes *types;
	bool has_left_any = false;
	ListCell *cell;

	foreach(cell, library_declarations(schema->library, namespace))
	{
		Job *job;

		if (((Declaration *) lfirst(cell))->kind != DECLARATION_STATEMENT)
			continue;
		job = begin_job(schema, summaries, lfirst(cell));
		jobs = lappend(jobs, job);
		if (is_composite && job->signature != NULL && OidIsValid(job->signature->row_type))
			with_rows = lappend(with_rows, unconstify(Statement *, job->summary->statement));
	}
	types = result_types_create(with_rows, namespace, schema->oid);
	foreach(cell, jobs)
	{
		Job *job = lfirst(cell);
		Oid function;

		if (job->signature != NULL)
			job->signature->is_composite = is_composite;
		if (is_composite && job->signature != NULL && OidIsValid(job->signature->row_type))
			choose_row_type(job, types);
		if (OidIsValid(function = install_all(schema, job)))
			created = lappend_oid(created, function);
		else
			has_left_any |= table_get_name(schema->by_statement, job->declaration->id) != NULL;
	}
	drop_orphans(schema, namespace);

	/* A function that was left as it was still returns its type. */
	if (!has_left_any)
		result_types_drop_unused(types);
	return created;
}

/* Gives the statements of another namespace the names that a newcomer's ids have forced on them. */
static void
qualify_rivals(ApiSchema *schema, const char *namespace)
{
	ListCell *cell;

	foreach(cell, library_declarations(schema->library, namespace))
	{
		const Declaration *declaration = lfirst(cell);
		List *existing = table_get_name(schema->by_statement, declaration->id);
		const StoredFunction *model = existing ? linitial(existing) : NULL;
		const char *name;
		Job *job;

		if (declaration->kind != DECLARATION_STATEMENT || model == NULL ||
			model->signature.generator != GENERATOR_API)
			continue;
		name = api_schema_name_for(schema, declaration->id);
		if (table_get_name(schema->by_name, name) != NULL ||
			strlen(name) <= strlen(model->signature.name))
			continue;
		job = begin_job(schema, table_new(CurrentMemoryContext), declaration);
		if (job->signature == NULL)
			continue;
		job->signature->is_composite = model->signature.is_composite;
		if (OidIsValid(job->signature->row_type) && OidIsValid(model->signature.row_type))
			job->signature->row_type = model->signature.row_type;
		install_as(schema, job, name, model);
	}
}

/* A namespace whose last mapper has been dropped still has functions to remove. */
static void
require_namespace(Library *library, const char *namespace, const char *schema_name)
{
	Oid schema = get_namespace_oid(schema_name, true);
	ListCell *cell;

	if (library_files(library, namespace) != NIL ||
		(OidIsValid(schema) && result_types_exist(namespace, schema)))
		return;
	foreach(cell, OidIsValid(schema) ? stored_functions_in(schema) : NIL)
	{
		const StoredFunction *function = lfirst(cell);

		if (function->signature.generator != GENERATOR_NONE &&
			strcmp(function->namespace, namespace) == 0)
			return;
	}
	check_require_namespace(namespace);
}

static bool
contains_name(List *names, const char *name)
{
	ListCell *cell;

	foreach(cell, names)
		if (strcmp(lfirst(cell), name) == 0)
			return true;
	return false;
}

static List *
generate(Library *library, List *namespaces, const char *schema_name, ApiResults results,
		 bool whole_schema)
{
	List *created = NIL;
	List *others = NIL;
	ApiSchema *schema;
	bool has_composites;
	ListCell *cell;

	ddl_check_target(GENERATOR_API, schema_name);
	foreach(cell, namespaces)
		require_namespace(library, lfirst(cell), schema_name);
	schema = api_schema_read(library, ddl_open_schema(schema_name), namespaces);
	has_composites = find_api_function(schema, NULL, true) != NULL;

	foreach(cell, schema->namespaces)
	{
		const char *namespace = lfirst(cell);
		const StoredFunction *any = find_api_function(schema, namespace, false);
		bool was_composite = any ? any->signature.is_composite : has_composites;

		if (contains_name(namespaces, namespace) ||
			(whole_schema && (any != NULL || library_files(library, namespace) == NIL)))
			created = list_concat(created, update_namespace(schema, namespace,
															results == RESULTS_AS_BEFORE
																? was_composite
																: results == RESULTS_COMPOSITE));
		else
			others = lappend(others, lfirst(cell));
	}
	foreach(cell, others)
		qualify_rivals(schema, lfirst(cell));
	return created;
}

List *
api_create(Library *library, const char *namespace, const char *schema, ApiResults results)
{
	return generate(library, list_make1(unconstify(char *, namespace)), schema, results, false);
}

List *
api_update(Library *library, List *namespaces, const char *schema, ApiResults results)
{
	return generate(library, namespaces, schema, results, true);
}
