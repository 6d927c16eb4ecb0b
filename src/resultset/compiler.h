/*
 * compiler.h
 *	  What the files that compile a CompiledMap share.  Private to this module.
 */
#ifndef PGBATIS_COMPILER_H
#define PGBATIS_COMPILER_H

#include "resultset/compiled_map.h"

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

/* The CompiledMap for a map and prefix, which is not compiled yet if it is new. */
extern CompiledMap *resultset_find(ResultSetWrapper *set, const ResultMap *map, const char *prefix,
								   bool joining);
extern int resultset_require_column(const ResultSetWrapper *set, const char *prefix,
									const char *name);
extern ColumnReader resultset_reader(ResultSetWrapper *set, const Mapping *mapping, int column,
									 JavaType java_type);

static inline ColumnReader
plain_reader(const ResultSetWrapper *set, int column, const Place *place)
{
	return column_reader(set->descriptor, column, JAVA_NATIVE, NULL, place);
}

/* Returns the slot.  "property" may be NULL. */
extern int steps_add_column(Compiler *compiler, ColumnReader reader, const char *property);
extern int steps_mapping_column(const Compiler *compiler, const Mapping *mapping);
extern void steps_compile_scalar(Compiler *compiler);
extern void steps_compile_object(Compiler *compiler);

#endif
