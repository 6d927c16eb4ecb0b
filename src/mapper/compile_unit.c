/*
 * compile_unit.c
 *	  Makes compiling all or nothing.
 *
 * A unit is a statement or a result map, with everything not yet compiled that it refers to.  It
 * has a memory context of its own.  If compiling fails or is cancelled, that is deleted and no
 * half-made object stays reachable.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "mapper/builder.h"
#include "mapper/library_internal.h"
#include "util/limit.h"

void
compile_unit_check_limits(const Library *library)
{
	CHECK_FOR_INTERRUPTS();
	limit_check_compiled((int64) MemoryContextMemAllocated(library->unit, false));
}

Whereabouts *
compile_unit_whereabouts(Library *library)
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
	library_retire(library);
}

void *
compile_unit_run(Library *library, CompileStep step, const void *arg)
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
compile_unit_remember(Library *library, Declaration *declaration, void *compiled)
{
	library->unfinished = lappend(library->unfinished, declaration);
	declaration->compiled = compiled;
}
