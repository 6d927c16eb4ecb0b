/*
 * element_match.h
 *	  Tells which joined object each element of a changed collection is.  Private to plugin/.
 */
#ifndef PGBATIS_ELEMENT_MATCH_H
#define PGBATIS_ELEMENT_MATCH_H

#include "graph/graph.h"

typedef struct Element
{
	GraphObject *original; /* NULL for one that the interceptors have added */
	JsonbValue *before;	   /* likewise */
	JsonbValue *after;
} Element;

/*
 * An Element for each of the array "after", in the current memory context.  "before" is the array
 * that "originals" were written as.  Raises an error if a nested select could be lost by mistake.
 */
extern List *elements_match(const Statement *statement, const char *property, List *originals,
							const JsonbValue *before, const JsonbValue *after);

#endif
