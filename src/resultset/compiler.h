/*
 * compiler.h
 *	  What the files that compile a CompiledMap share.
 */
#ifndef PGBATIS_COMPILER_H
#define PGBATIS_COMPILER_H

#include "resultset/row_plan.h"

#define NO_SLOT (-1)
#define NO_COLUMN (-1)

typedef struct Compiler
{
	ResultSetWrapper *set;
	CompiledMap *compiled;
	Whereabouts *where;
	int *slots;		  /* for each of the map's mappings, or NO_SLOT */
	List *properties; /* for each slot, or NULL */
	List *automatic;  /* the slots of automatic mappings */
} Compiler;

/* An inline map is built anew for each map that inherits it. */
static inline bool
resultmap_is_same(const ResultMap *a, const ResultMap *b)
{
	return a == b || (a->origin != NULL && a->origin == b->origin);
}

/* An argument that the first row of an object gives, unlike a list that later rows add to. */
static inline bool
is_single_argument(const Mapping *mapping)
{
	return mapping->is_argument && !(mapping->kind == MAPPING_JOIN && mapping->many);
}

#endif
