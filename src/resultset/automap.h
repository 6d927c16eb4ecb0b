/*
 * automap.h
 *	  Matches column labels with mappings, and names the properties of the columns that are left.
 *
 * Labels match in any case, and of two equal ones the first counts.
 */
#ifndef PGBATIS_AUTOMAP_H
#define PGBATIS_AUTOMAP_H

#include "access/tupdesc.h"

#include "mapper/model.h"

typedef struct AutoColumn
{
	int column;
	const char *property;
	const JavaClass *java_class; /* of the value, or NULL if that is not declared */
} AutoColumn;

/* The column labelled "prefix" and "name" together, from 0, or -1. */
extern int automap_find_column(TupleDesc descriptor, const char *prefix, const char *name);
extern bool automap_has_prefix(TupleDesc descriptor, const char *prefix);

extern const char *automap_jdbc_type(TupleDesc descriptor, int column);

extern bool automap_is_on(const Config *config, const ResultMap *map, bool joins_rows);

/*
 * The AutoColumns of a map, in the current memory context; NIL if automatic mapping is off.
 * "spellings" is needed only for a class that is not declared.
 */
extern List *automap_columns(const Config *config, const ResultMap *map, bool joins_rows,
							 const char *prefix, TupleDesc descriptor,
							 const char *const *spellings);

#endif
