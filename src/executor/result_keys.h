/*
 * result_keys.h
 *	  What a select's SQL proves about the row keys of its outermost results.
 */
#ifndef PGBATIS_RESULT_KEYS_H
#define PGBATIS_RESULT_KEYS_H

#include "executor/plan_variants.h"
#include "resultset/fold.h"

/* The statement's map, compiled if it joins rows.  NULL if that fails, as it will for a row. */
extern const CompiledMap *result_keys_map(Call *call, const Statement *statement,
										  PreparedPlan *plan);

/* The expressions of the key in the plan's query, or NIL unless they are read as they are. */
extern List *result_keys_of(const PreparedPlan *plan, const CompiledMap *map);

/* Whether the ORDER BY brings the rows of each result together, as resultOrdered promises. */
extern bool result_keys_are_grouped(PreparedPlan *plan, const CompiledMap *map);

/* Sets the goal to the rows of a page, if reading can stop there and any plan gives that page. */
extern void result_keys_aim_at_page(Call *call, const Statement *statement, PreparedPlan *plan,
									Paging page, PlanGoal *goal);

#endif
