/*
 * check_mappers.c
 *	  Checks each declaration of a namespace by itself, so that no broken one stops the others.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/guc.h"
#include "utils/memutils.h"

#include "check/cache_checks.h"
#include "check/check_mappers.h"
#include "check/column_checks.h"
#include "check/config_checks.h"
#include "check/property_checks.h"
#include "check/result_type_checks.h"
#include "check/resultmap_checks.h"
#include "check/script_checks.h"
#include "check/spelling_checks.h"
#include "check/sql_errors.h"
#include "check/substitution_checks.h"
#include "mapper/options.h"
#include "util/subxact.h"
#include "util/words.h"

typedef struct Checker
{
	Library *library;
	Findings *findings;
	LibraryIndex *index;

	const char *namespace;
	List *declarations;
	const Declaration *declaration;
	const MapperFile *file;
} Checker;

void
check_begin(Findings *findings, Library *library, const char *id, bool is_statement)
{
	Statement options = {.config = library_config(library)};

	options_resolve(&options, id);
	findings->ignored_codes = options.ignored_checks;
	findings->statement = is_statement ? id : NULL;
}

static void
check_statement(Checker *checker, const Statement *statement)
{
	Findings *findings = checker->findings;
	Coverage *coverage = coverage_of(statement);
	ListCell *cell;

	findings_add_fault(findings, statement->fault);
	check_cache_reference(findings, statement);

	/* Without its language or its parameterMap, its text is not what would be run. */
	if (statement->fault == NULL || statement->fault->place.line != statement->place.line)
	{
		check_sql(findings, checker->index, coverage);
		check_substitutions(findings, coverage);
		check_result_columns(findings, coverage);
		check_object_result(findings, checker->declaration, coverage);
	}
	check_script(findings, coverage->script);
	check_spelling(findings, coverage->script);
	check_properties(findings, coverage->script);
	foreach(cell, statement->result_maps)
		check_result_map(findings, lfirst(cell));
	foreach(cell, coverage->script->placeholders)
		check_result_map(findings, ((PlaceholderUse *) lfirst(cell))->placeholder->result_map);
}

static void
read_namespace(void *arg)
{
	Checker *checker = arg;

	checker->declarations = library_declarations(checker->library, checker->namespace);
}

/* A statement of any namespace may include a fragment, which shows once it is compiled. */
static bool
is_included(const Checker *checker, const Declaration *fragment)
{
	if (!fragment->included)
		library_index_statements(checker->index);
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
	check_spelling(checker->findings, script);
}

static void
check_declaration(void *arg)
{
	Checker *checker = arg;
	const Declaration *declaration = checker->declaration;
	const Statement *statement;

	check_type_names(checker->findings, checker->index, library_config(checker->library),
					 declaration);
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

/* Returns false after an error, which becomes a finding. */
static bool
run_step(Checker *checker, void (*step)(void *arg), Place place)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis check", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(memory);
	const ErrorData *error = subxact_try(step, checker, true);
	bool succeeded = error == NULL;

	if (!succeeded)
		findings_add(checker->findings, SEVERITY_ERROR,
					 ERRCODE_TO_CATEGORY(error->sqlerrcode) == ERRCODE_PROGRAM_LIMIT_EXCEEDED
						 ? "limit-exceeded"
						 : "invalid-mapper",
					 place, error->message, error->hint ? error->hint : error->detail);
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(memory);
	return succeeded;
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
		check_begin(checker->findings, checker->library, declaration->id, statements);
		run_step(checker, check_declaration, declaration->place);
	}
}

static void
check_file(void *arg)
{
	const Checker *checker = arg;

	check_caches(checker->findings, checker->index, library_config(checker->library),
				 checker->file);
}

/* Statements come first, so that a fault in a map is reported with a statement that it breaks. */
static void
check_namespace(Checker *checker, const char *namespace)
{
	const char *any_id = psprintf("%s.", namespace);
	ListCell *cell;

	checker->namespace = namespace;
	checker->declarations = NIL;
	check_begin(checker->findings, checker->library, any_id, false);
	if (!run_step(checker, read_namespace, (Place){namespace, 1}))
		return;

	check_declarations(checker, true);
	check_declarations(checker, false);
	check_begin(checker->findings, checker->library, any_id, false);
	foreach(cell, library_files(checker->library, namespace))
	{
		checker->file = lfirst(cell);
		run_step(checker, check_file, (Place){checker->file->name, 1});
	}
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

Findings *
check_mappers(Library *library, const char *namespace)
{
	Checker checker = {library, findings_create(), library_index_create(library)};
	int level;
	ListCell *cell;

	if (namespace != NULL)
		check_require_namespace(namespace);
	level = check_begin_quiet();
	foreach(cell, namespace ? list_make1(unconstify(char *, namespace)) : library_namespaces())
		check_namespace(&checker, lfirst(cell));
	check_begin(checker.findings, library, "", false);
	check_config(checker.findings);
	check_end_quiet(level);
	return checker.findings;
}
