/*
 * count_query.h
 *	  Rewrites a select into a cheaper query that tells how many results it has.
 */
#ifndef PGBATIS_COUNT_QUERY_H
#define PGBATIS_COUNT_QUERY_H

#include "nodes/parsenodes.h"

/*
 * With no keys, each row is a result.  Otherwise the results are the distinct values of "keys",
 * which are expressions of the select's target list.  The new query, in the current memory context,
 * either has aggregates and returns the number, or has none and returns a row for each result.
 * Returns NULL unless that is certain to be the same number.
 */
extern Query *count_query_make(const Query *select, List *keys);

#endif
