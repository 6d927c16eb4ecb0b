/*
 * constructor_automap.h
 *	  Finds the columns for the constructor of a record, or of another class without a default one.
 */
#ifndef PGBATIS_CONSTRUCTOR_AUTOMAP_H
#define PGBATIS_CONSTRUCTOR_AUTOMAP_H

#include "resultset/automap.h"

/*
 * An AutoColumn for each argument, in the current memory context; NIL if the map needs no such
 * constructor.  Sets *fault to NULL, or to why MyBatis could not make the object.
 */
extern List *automap_constructor(const Config *config, const ResultMap *map, const char *prefix,
								 TupleDesc descriptor, const Fault **fault);

#endif
