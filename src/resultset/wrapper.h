/*
 * wrapper.h
 *	  The columns of a result set, with the result maps that have been compiled against them.
 */
#ifndef PGBATIS_WRAPPER_H
#define PGBATIS_WRAPPER_H

#include "resultset/row_plan.h"

/* Allocates in the current memory context, and keeps "descriptor" and "spellings". */
extern ResultSetWrapper *resultset_create(const Config *config, const ResultMap *map,
										  TupleDesc descriptor, const char *const *spellings);
extern bool resultset_is_sound(const ResultSetWrapper *set);

/* The numbers of a list of columns with commas between.  Each must exist. */
extern List *resultset_columns(const ResultSetWrapper *set, const char *names);

/* Whether rows are folded together under this map, which also turns automatic mapping off. */
extern bool resultmap_joins_rows(const ResultMap *map);

/* The CompiledMap for a map and prefix, which is not compiled yet if it is new. */
extern CompiledMap *resultset_find(ResultSetWrapper *set, const ResultMap *map, const char *prefix,
								   bool joining);
extern int resultset_require_column(const ResultSetWrapper *set, const char *prefix,
									const char *name);
extern ColumnReader resultset_reader(ResultSetWrapper *set, const Mapping *mapping, int column,
									 JavaType java_type);

/* For a column that no mapping names.  The class may be NULL. */
extern ColumnReader resultset_class_reader(ResultSetWrapper *set, const JavaClass *java_class,
										   int column, const Place *place);

static inline ColumnReader
plain_reader(const ResultSetWrapper *set, int column, const Place *place)
{
	return column_reader(set->descriptor, column, (Handling){JAVA_NATIVE}, place);
}

#endif
