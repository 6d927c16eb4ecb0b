/*
 * result_keys.h
 *	  What a select's SQL proves about the row keys of its outermost results.
 */
#ifndef PGBATIS_RESULT_KEYS_H
#define PGBATIS_RESULT_KEYS_H

#include "executor/plan_cache.h"
#include "resultset/fold.h"

/* The statement's map, compiled if it joins rows.  NULL if that fails, as it will for a row. */
extern const CompiledMap *result_keys_map(Call *call, const Statement *statement,
										  PreparedPlan *plan);

/* The expressions of the key in the plan's query, or NIL unless they are read as they are. */
extern List *result_keys_of(const PreparedPlan *plan, const CompiledMap *map);

/* Whether the ORDER BY brings the rows of each result together, as resultOrdered promises. */
extern bool result_keys_are_grouped(PreparedPlan *plan, const CompiledMap *map);

/* About how many rows are read for a page, if it is worth planning for that; else 0. */
extern int64 result_keys_rows_of_page(Call *call, const Statement *statement, PreparedPlan *plan,
									  Paging page);

#endif
