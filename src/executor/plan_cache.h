/*
 * plan_cache.h
 *	  Prepared commands, kept by their statement, text, parameter types and environment.
 *
 * When anything that a plan depends on changes, it is prepared from the start: its parameters may
 * now have other types, and it may do other things.
 */
#ifndef PGBATIS_PLAN_CACHE_H
#define PGBATIS_PLAN_CACHE_H

#include "utils/plancache.h"

#include "executor/call.h"
#include "executor/parameter_types.h"
#include "planner/query_info.h"

/* What the planner expects of a nested select for one key. */
typedef struct KeyEstimate
{
	Cost cost;
	bool scans; /* it reads much more than the key's rows */
	bool compiles;
	bool parallel;
	int uses_left; /* before it is estimated again */
} KeyEstimate;

typedef struct PreparedPlan
{
	LruEntry lru;
	SPIPlanPtr spi;
	CachedPlanSource *source;
	ParameterTypes parameters;
	QueryInfo info;
	Bitmapset *any_width; /* parameters, from 1, that mean the same as a wider integer or as text */

	/* Of the catalogs, when it was prepared and when its tables were last checked. */
	uint64 object_version;
	uint64 catalog_version;

	List *variants; /* of CachedPlanSource */
	Size measured;	/* the server's memory for it */

	/* The other modules of this folder work these out when first needed, in lru.memory. */
	StringInfoData row_key;
	List *key_columns;
	bool keys_are_grouped; /* for those */
	bool prunes;		   /* its values rule out many partitions */
	List *goals;
	List *counts;
	List *any_batches;
	const char *lateral_sql;
	KeyEstimate per_key;
	int failed_batch_forms;
	bool lateral_declined;

	/* 1 or -1 once they are known. */
	int8 taken_over;
	int8 total_order;
} PreparedPlan;

/*
 * The plan is valid, its tables are locked, and it is pinned until call_release_plans.  Its text
 * has the label of the statement that the call is at, which rendering and call_blame set.
 */
extern PreparedPlan *plan_acquire(Call *call, const SqlCommand *command);

/* The same for SQL that a client has rendered, with parameters of just these types. */
extern PreparedPlan *plan_acquire_typed(Call *call, const char *sql, const Oid *types, int count);

/* The same for SQL of our own with one parameter.  It is planned once, for any value. */
extern PreparedPlan *plan_acquire_generic(Call *call, const char *sql, Oid type);

/* Whether its QueryInfo and its row type are still those that it was prepared with. */
static inline bool
plan_is_intact(const PreparedPlan *plan)
{
	return plan->parameters.analyses == 1;
}

/* Of a command that rewriting has left as one query. */
static inline Query *
plan_query(const PreparedPlan *plan)
{
	return linitial(plan->source->query_list);
}

/* For one that is not intact: what it does as the catalogs are now.  In the current context. */
extern const QueryInfo *plan_current_info(PreparedPlan *plan);

/* Whether an extension runs the command, as a custom scan. */
extern bool plan_is_taken_over(PreparedPlan *plan, ParamListInfo parameters);

/* Call it after each run.  It drops generic plans that are of no use, and measures the rest. */
extern void plan_count_run(PreparedPlan *plan);

#endif
