/*
 * library_internal.h
 *	  The fields of a Library, for library.c, namespace.c and compile_unit.c.
 */
#ifndef PGBATIS_LIBRARY_INTERNAL_H
#define PGBATIS_LIBRARY_INTERNAL_H

#include "mapper/library.h"
#include "mapper/read_set.h"

struct Library
{
	MemoryContext memory;
	uint64 serial;
	int pins;
	const Config *config;
	Table *namespaces;
	Table *statements; /* by the names that callers have used */
	Registry *registry;
	ReadSet *read_set;

	/* While compiling. */
	MemoryContext unit;
	List *unfinished; /* the Declarations of the unit */
	Whereabouts where;
};

/* Has the next call start a new Library, if this is the current one. */
extern void library_retire(const Library *library);

typedef void *(*CompileStep)(Library *library, const void *arg);

/* Runs the step in the unit that is being compiled, or else in a new one. */
extern void *compile_unit_run(Library *library, CompileStep step, const void *arg);

#endif
