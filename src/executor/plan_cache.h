/*
 * plan_cache.h
 *	  Prepared commands, kept by their text, parameter types and environment.
 *
 * When anything that a plan depends on changes, it is prepared from the start: its parameters may
 * now have other types, and its traits may differ.
 */
#ifndef PGBATIS_PLAN_CACHE_H
#define PGBATIS_PLAN_CACHE_H

#include "utils/plancache.h"

#include "executor/call.h"
#include "executor/parameter_types.h"
#include "executor/query_info.h"

typedef struct PreparedPlan
{
	LruEntry lru;
	SPIPlanPtr spi;
	CachedPlanSource *source;
	ParameterTypes parameters;
	QueryInfo info;
	uint64 catalog_version; /* when its names were last seen to mean the same */
	int runs;

	/* Worked out when first needed. */
	StringInfoData row_key;
	const char *batch_sql;
	bool batch_failed;
} PreparedPlan;

/* The plan is valid, its tables are locked, and it is pinned until call_release_plans. */
extern PreparedPlan *plan_acquire(Call *call, const SqlCommand *command);

/* The same for SQL of our own with one parameter.  It is planned once, for any value. */
extern PreparedPlan *plan_acquire_generic(Call *call, const char *sql, Oid type);

/* Whether its traits and its row type are still those that it was prepared with. */
static inline bool
plan_is_intact(const PreparedPlan *plan)
{
	return plan->parameters.analyses == 1;
}

extern void plan_count_run(PreparedPlan *plan);

#endif
