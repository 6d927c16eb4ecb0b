/*
 * plan_variants.h
 *	  Further plans for one prepared select: for a page, without workers, for a count, for a batch.
 *
 * A variant is an entry of the server's plan cache, and belongs to its PreparedPlan.  If the server
 * analyses one again it gets the select itself, so check plan_is_intact after getting a plan.
 */
#ifndef PGBATIS_PLAN_VARIANTS_H
#define PGBATIS_PLAN_VARIANTS_H

#include "executor/plan_cache.h"

/* What a query is run for, as far as that bears on its plan. */
typedef struct PlanGoal
{
	int64 first_rows;	/* reading stops after about so many; 0 if it goes to the end */
	bool needs_no_more; /* than those */
	bool serial;		/* workers cannot be used */
	Size streams_from;	/* if not 0: a larger result is to come a row at a time, without workers */
} PlanGoal;

/*
 * The plan is locked and held by the current resource owner, until ReleaseCachedPlan.  Sets "text"
 * to its SQL, with its own label.
 */
extern CachedPlan *plan_for_goal(PreparedPlan *plan, ParamListInfo parameters, PlanGoal goal,
								 const char **text);

/*
 * Makes a variant from a rewritten copy of the select.  "form" goes into its label, and sets it
 * apart in pg_stat_statements.  It is NULL for the select itself.
 */
extern CachedPlanSource *plan_make_variant(PreparedPlan *plan, Query *query, const char *form,
										   int cursor_options);

/* Plans the select for these values, in the current memory context and for no one else. */
extern PlannedStmt *plan_for_estimates(PreparedPlan *plan, ParamListInfo parameters);

/* Whether a plan tree has a scan of another server's or an extension's, or any of "also". */
extern bool plan_has_outside_scan(const Plan *plan, NodeTag also);

static inline PlannedStmt *
planned_statement(const CachedPlan *cached)
{
	return linitial(cached->stmt_list);
}

#endif
