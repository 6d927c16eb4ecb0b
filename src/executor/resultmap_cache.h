/*
 * resultmap_cache.h
 *	  A result map, compiled for a row type.
 *
 * Such maps are kept apart from plans: the many texts of a dynamic statement mostly have one row
 *type, and objects need their shapes for longer than their query needs its plan.
 */
#ifndef PGBATIS_RESULTMAP_CACHE_H
#define PGBATIS_RESULTMAP_CACHE_H

#include "executor/plan_cache.h"
#include "resultset/compiled_map.h"

/*
 * For rows that "plan" (or NULL) gives, which are the first "natts" columns of the descriptor.  The
 * result is pinned as long as the call's memory lasts.
 */
extern ResultSetWrapper *resultmap_cache_get(Call *call, const ResultMap *map, PreparedPlan *plan,
											 TupleDesc descriptor, int natts);

#endif
