/*
 * function_checks.c
 *	  Reports the generated functions that do not match their statements, or have none.
 *
 * A difference that makes calls fail is an error, and any other a warning.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/regproc.h"

#include "check/check_mappers.h"
#include "codegen/function_checks.h"
#include "codegen/staleness.h"
#include "util/subxact.h"

typedef struct FunctionCheck
{
	Findings *findings;
	Library *library;
	const StoredFunction *function;
} FunctionCheck;

static void
report(const FunctionCheck *check, Severity severity, Place place, const char *problem)
{
	findings_add(check->findings, severity, "stale-function", place,
				 psprintf("function %s %s", format_procedure(check->function->oid), problem),
				 stale_advice(check->function));
}

static bool
has_statement(const FunctionCheck *check)
{
	ListCell *cell;

	foreach(cell, library_declarations(check->library, check->function->namespace))
	{
		const Declaration *declaration = lfirst(cell);

		if (declaration->kind == DECLARATION_STATEMENT &&
			strcmp(declaration->id, check->function->statement) == 0)
			return true;
	}
	return false;
}

static void
check_function(void *arg)
{
	const FunctionCheck *check = arg;
	const StoredFunction *function = check->function;
	const Statement *statement;
	const char *fatal;
	const char *difference;

	if (!has_statement(check))
	{
		List *files = library_files(check->library, function->namespace);

		report(check, SEVERITY_ERROR,
			   (Place){files ? ((MapperFile *) linitial(files))->name : function->namespace, 1},
			   "runs a statement that does not exist");
		return;
	}
	statement = library_statement(check->library, function->statement);
	if (statement->fault != NULL)
		return;
	fatal = stale_fatally(function, statement, parameter_model_untyped(statement));
	difference = fatal ? fatal : stale_at_all(function, table_new(CurrentMemoryContext), statement);
	if (difference != NULL)
		report(check, fatal ? SEVERITY_ERROR : SEVERITY_WARNING, statement->place,
			   psprintf("does not match its statement: %s", difference));
}

void
check_functions(Findings *findings, Library *library, const char *namespace)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis check", ALLOCSET_DEFAULT_SIZES);
	int level = check_begin_quiet();
	ListCell *cell;

	foreach(cell, stored_functions_in(InvalidOid))
	{
		const StoredFunction *function = lfirst(cell);
		MemoryContext caller;

		CHECK_FOR_INTERRUPTS();
		if (namespace != NULL && strcmp(function->namespace, namespace) != 0)
			continue;
		check_begin(findings, library, function->statement, true);

		/* What keeps a statement from being analysed is a finding of its own. */
		caller = MemoryContextSwitchTo(memory);
		subxact_try(check_function, &(FunctionCheck){findings, library, function}, true);
		MemoryContextSwitchTo(caller);
		MemoryContextReset(memory);
	}
	check_end_quiet(level);
	MemoryContextDelete(memory);
}
