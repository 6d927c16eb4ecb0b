/*
 * check_mappers.c
 *	  Checks each declaration of a namespace by itself, so that no broken one stops the others.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/guc.h"
#include "utils/memutils.h"

#include "cache/shared_cache.h"
#include "check/check_mappers.h"
#include "check/column_checks.h"
#include "check/resultmap_checks.h"
#include "check/script_checks.h"
#include "check/sql_errors.h"
#include "util/subxact.h"
#include "util/words.h"

typedef struct Checker
{
	Library *library;
	Findings *findings;
	bool all_compiled;

	const char *namespace;
	List *declarations;
	const Declaration *declaration;
	List *new_tables;	  /* the names of those that the namespace's statements create */
	List *missing_tables; /* Findings */
} Checker;

static void
remember_tables(Checker *checker, const Coverage *coverage, List *missing)
{
	MemoryContext caller = MemoryContextSwitchTo(checker->findings->memory);
	ListCell *cell;
	ListCell *name;

	checker->missing_tables = list_concat(checker->missing_tables, missing);
	foreach(cell, coverage->variants)
		foreach(name, ((Variant *) lfirst(cell))->new_tables)
			checker->new_tables =
				lappend(checker->new_tables, psprintf("\"%s\"", (char *) lfirst(name)));
	MemoryContextSwitchTo(caller);
}

static void
check_statement(Checker *checker, const Statement *statement)
{
	Findings *findings = checker->findings;
	Coverage *coverage = coverage_of(statement);
	ListCell *cell;

	findings_add_fault(findings, statement->fault);

	/* Without its language or its parameterMap, its text is not what would be run. */
	if (statement->fault == NULL || statement->fault->place.line != statement->place.line)
	{
		remember_tables(checker, coverage, check_sql(findings, coverage));
		check_result_columns(findings, coverage);
	}
	check_script(findings, coverage->script);
	foreach(cell, statement->result_maps)
		check_result_map(findings, lfirst(cell));
	foreach(cell, coverage->script->placeholders)
		check_result_map(findings, ((PlaceholderUse *) lfirst(cell))->placeholder->result_map);
}

static void
compile_statement(void *arg)
{
	const Checker *checker = arg;

	library_statement(checker->library, checker->declaration->id);
}

static void
read_namespace(void *arg)
{
	Checker *checker = arg;

	checker->declarations = library_declarations(checker->library, checker->namespace);
}

/* A statement of any namespace may include a fragment. */
static bool
is_included(Checker *checker, const Declaration *fragment)
{
	Checker other = *checker;
	ListCell *namespace;
	ListCell *cell;

	foreach(namespace, checker->all_compiled || fragment->included ? NIL : library_namespaces())
	{
		other.namespace = lfirst(namespace);
		other.declarations = NIL;
		subxact_try(read_namespace, &other, true);
		foreach(cell, other.declarations)
		{
			other.declaration = lfirst(cell);
			if (other.declaration->kind == DECLARATION_STATEMENT)
				subxact_try(compile_statement, &other, true);
		}
		checker->all_compiled = true;
	}
	return fragment->included;
}

/* What an <include> would have filled in cannot be judged. */
static void
check_unused_fragment(const Checker *checker, const Declaration *fragment)
{
	ScriptInfo *script = script_info_of(library_fragment(checker->library, fragment));
	ListCell *cell;

	foreach(cell, script->faults)
		if (strstr(((Fault *) lfirst(cell))->message, "${") != NULL)
			script->faults = foreach_delete_current(script->faults, cell);
	check_script(checker->findings, script);
}

static void
check_declaration(void *arg)
{
	Checker *checker = arg;
	const Declaration *declaration = checker->declaration;
	const Statement *statement;

	switch (declaration->kind)
	{
		case DECLARATION_STATEMENT:
			statement = library_statement(checker->library, declaration->id);
			check_statement(checker, statement);
			if (statement->select_key != NULL)
				check_statement(checker, statement->select_key);
			break;
		case DECLARATION_RESULT_MAP:
			check_result_map(checker->findings,
							 library_result_map(checker->library, checker->namespace,
												declaration->id, declaration->place));
			break;
		case DECLARATION_FRAGMENT:
			if (!is_included(checker, declaration))
				check_unused_fragment(checker, declaration);
			break;
		default:
			break;
	}
}

static void
run_step(Checker *checker, void (*step)(void *arg), Place place)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis check", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(memory);
	const ErrorData *error = subxact_try(step, checker, true);

	if (error != NULL)
		findings_add(checker->findings, SEVERITY_ERROR,
					 ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_PROGRAM_LIMIT_EXCEEDED
						 ? "limit-exceeded"
						 : "invalid-mapper",
					 place, error->message, error->hint ? error->hint : error->detail);
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(memory);
}

static void
check_declarations(Checker *checker, bool statements)
{
	ListCell *cell;

	foreach(cell, checker->declarations)
	{
		const Declaration *declaration = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if ((declaration->kind == DECLARATION_STATEMENT) != statements)
			continue;
		checker->declaration = declaration;
		checker->findings->statement = statements ? declaration->id : NULL;
		run_step(checker, check_declaration, declaration->place);
	}
	checker->findings->statement = NULL;
}

/* A table that one statement makes for the next, often a temporary one, is not there yet. */
static void
excuse_new_tables(const Checker *checker)
{
	ListCell *cell;
	ListCell *name;

	foreach(cell, checker->missing_tables)
		foreach(name, checker->new_tables)
		{
			Finding *finding = lfirst(cell);

			if (finding->severity != SEVERITY_ERROR || !strstr(finding->message, lfirst(name)))
				continue;
			finding->severity = SEVERITY_WARNING;
			finding->code = "not-checked";
			finding->message = psprintf("SQL was not checked past this: %s", finding->message);
			finding->hint = "Another statement of the namespace creates it.";
		}
}

static void
check_cache(const Checker *checker, const MapperFile *file)
{
	ListCell *cell;

	if (shared_cache_is_available() || !library_config(checker->library)->cache_enabled)
		return;
	foreach(cell, file->root->children)
		if (xml_is(lfirst(cell), "cache"))
			findings_add(checker->findings, SEVERITY_WARNING, "cache-unavailable",
						 (Place){file->name, ((XmlNode *) lfirst(cell))->line},
						 "results are not cached between transactions, despite <cache>",
						 "Add pgbatis to shared_preload_libraries, and restart the server.");
}

/* Statements come first, so that a fault in a map is reported with a statement that it breaks. */
static void
check_namespace(Checker *checker, const char *namespace)
{
	ListCell *cell;
	int before = list_length(checker->findings->list);

	checker->namespace = namespace;
	checker->declarations = checker->new_tables = checker->missing_tables = NIL;
	run_step(checker, read_namespace, (Place){namespace, 1});
	if (list_length(checker->findings->list) > before)
		return;

	check_declarations(checker, true);
	check_declarations(checker, false);
	excuse_new_tables(checker);
	foreach(cell, library_files(checker->library, namespace))
		check_cache(checker, lfirst(cell));
}

void
check_require_namespace(const char *namespace)
{
	List *namespaces = library_namespaces();
	const char *closest;
	ListCell *cell;

	foreach(cell, namespaces)
		if (strcmp(lfirst(cell), namespace) == 0)
			return;
	closest = words_closest(namespace, namespaces);
	ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
			errmsg("no mapper has the namespace \"%s\"", namespace),
			closest ? errhint("Perhaps you meant \"%s\".", closest) : 0);
}

int
check_begin_quiet(void)
{
	int level = NewGUCNestLevel();

	set_config_option("client_min_messages", "error", PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE,
					  true, 0, false);
	return level;
}

void
check_end_quiet(int level)
{
	AtEOXact_GUC(true, level);
}

List *
check_mappers(Library *library, const char *namespace)
{
	Checker checker = {library, findings_create()};
	int level;
	ListCell *cell;

	if (namespace != NULL)
		check_require_namespace(namespace);
	level = check_begin_quiet();
	foreach(cell, namespace ? list_make1(unconstify(char *, namespace)) : library_namespaces())
		check_namespace(&checker, lfirst(cell));
	check_end_quiet(level);
	return findings_sorted(checker.findings);
}
