/*
 * count.h
 *	  Has the server count a select's results, where that needs no folding.
 */
#ifndef PGBATIS_COUNT_H
#define PGBATIS_COUNT_H

#include "executor/plan_cache.h"

/* Returns false, having counted nothing, if the select itself must be run. */
extern bool count_results(Call *call, Statement *statement, PreparedPlan *plan,
						  ParamListInfo parameters, int64 *count);

#endif
