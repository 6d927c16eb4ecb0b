/*
 * plan_variants.c
 *	  Makes the variants of a plan, and picks the one that suits a run.
 */
#include "postgres.h"

#include "jit/jit.h"
#include "optimizer/planmain.h"
#include "port/pg_bitutils.h"
#include "tcop/tcopprot.h"

#include "executor/plan_variants.h"
#include "util/subxact.h"

/* If the values rule out so many partitions, a generic plan is not worth making even once. */
#define MANY_PARTITIONS 32

/* The server's own number. */
#define RUNS_BEFORE_GENERIC 5

/* A variant of the select as it is. */
typedef struct GoalVariant
{
	int64 first_rows;
	bool serial;
	double fraction; /* of all rows */
	CachedPlanSource *source;
} GoalVariant;

CachedPlanSource *
plan_add_variant(PreparedPlan *plan, Query *query, int cursor_options)
{
	const CachedPlanSource *select = plan->source;
	CachedPlanSource *source =
		CreateCachedPlan(select->raw_parse_tree, select->query_string, select->commandTag);
	MemoryContext caller;

	CompleteCachedPlan(source, list_make1(query), NULL, NULL, 0, select->parserSetup,
					   select->parserSetupArg, cursor_options, false);
	caller = MemoryContextSwitchTo(plan->lru.memory);
	plan->variants = lappend(plan->variants, source);
	MemoryContextSwitchTo(caller);
	SaveCachedPlan(source);
	return source;
}

static void
note_pruning(PreparedPlan *plan, const PlannedStmt *planned)
{
	plan->prunes |= plan->info.npartitions - list_length(planned->rtable) > MANY_PARTITIONS;
}

PlannedStmt *
plan_for_estimates(PreparedPlan *plan, ParamListInfo parameters)
{
	PlannedStmt *planned =
		pg_plan_query(copyObjectImpl(plan_query(plan)), plan->source->query_string,
					  CURSOR_OPT_PARALLEL_OK, parameters);

	note_pruning(plan, planned);
	return planned;
}

/* Pages up to four times as far share a plan. */
static const GoalVariant *
find_variant(PreparedPlan *plan, ParamListInfo parameters, PlanGoal goal)
{
	GoalVariant wanted = {0, goal.serial, 1};
	GoalVariant *variant;
	MemoryContext caller;
	ListCell *cell;

	if (goal.first_rows > 0)
		wanted.first_rows = (int64) 2 << (pg_leftmost_one_pos64(goal.first_rows) & ~1);
	foreach(cell, plan->goals)
	{
		variant = lfirst(cell);
		if (variant->first_rows == wanted.first_rows && variant->serial == wanted.serial)
			return variant;
	}

	if (wanted.first_rows > 0)
		wanted.fraction =
			Min(1, (double) wanted.first_rows /
					   Max(1, plan_for_estimates(plan, parameters)->planTree->plan_rows));
	wanted.source = plan_add_variant(plan, plan_query(plan),
									 (wanted.serial ? 0 : CURSOR_OPT_PARALLEL_OK) |
										 (wanted.fraction < 1 ? CURSOR_OPT_FAST_PLAN : 0));
	caller = MemoryContextSwitchTo(plan->lru.memory);
	variant = memcpy(palloc(sizeof(GoalVariant)), &wanted, sizeof(GoalVariant));
	plan->goals = lappend(plan->goals, variant);
	MemoryContextSwitchTo(caller);
	return variant;
}

typedef struct GenericTrial
{
	CachedPlanSource *source;
	ParamListInfo parameters;
} GenericTrial;

static void
make_generic_plan(void *arg)
{
	const GenericTrial *trial = arg;

	ReleaseCachedPlan(GetCachedPlan(trial->source, trial->parameters, CurrentResourceOwner, NULL),
					  CurrentResourceOwner);
}

/*
 * Some selects can be planned only for known values, as a FULL JOIN whose condition folds to an
 * equality.  They must not begin to fail when the server turns to a generic plan.
 */
static bool
needs_custom_plans(const PreparedPlan *plan, CachedPlanSource *source, ParamListInfo parameters)
{
	return plan->prunes ||
		   (source->num_custom_plans == RUNS_BEFORE_GENERIC && source->generic_cost < 0 &&
			subxact_try(make_generic_plan, &(GenericTrial){source, parameters}, false) != NULL);
}

static CachedPlan *
get_plan(PreparedPlan *plan, CachedPlanSource *source, ParamListInfo parameters)
{
	CachedPlan *cached;

	if (needs_custom_plans(plan, source, parameters))
		source->cursor_options |= CURSOR_OPT_CUSTOM_PLAN;
	cached = GetCachedPlan(source, parameters, CurrentResourceOwner, NULL);
	if (list_length(cached->stmt_list) != 1)
		ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("a rule was added to the statement's table while it was being planned"));
	note_pruning(plan, planned_statement(cached));
	return cached;
}

/* The planner goes by the cost of all rows when it decides to compile. */
static void
limit_compiling(PlannedStmt *planned, double fraction)
{
	const Plan *top = planned->planTree;

	if (top->startup_cost + fraction * (top->total_cost - top->startup_cost) <= jit_above_cost)
		planned->jitFlags = PGJIT_NONE;
}

static CachedPlan *
get_variant_plan(PreparedPlan *plan, ParamListInfo parameters, PlanGoal goal)
{
	double outer_fraction = cursor_tuple_fraction;
	const GoalVariant *variant;
	CachedPlan *volatile cached = NULL;

	if ((goal.first_rows == 0 && !goal.serial) || !plan_is_intact(plan))
		return get_plan(plan, plan->source, parameters);

	variant = find_variant(plan, parameters, goal);
	cursor_tuple_fraction = variant->fraction;
	PG_TRY();
	{
		cached = get_plan(plan, variant->source, parameters);
	}
	PG_FINALLY();
	{
		cursor_tuple_fraction = outer_fraction;
	}
	PG_END_TRY();
	limit_compiling(planned_statement(cached), variant->fraction);
	return cached;
}

CachedPlan *
plan_for_goal(PreparedPlan *plan, ParamListInfo parameters, PlanGoal goal)
{
	CachedPlan *cached = get_variant_plan(plan, parameters, goal);
	const PlannedStmt *planned = planned_statement(cached);

	if (likely(!planned->parallelModeNeeded) || goal.streams_from == 0 ||
		planned->planTree->plan_rows * planned->planTree->plan_width <= (double) goal.streams_from)
		return cached;
	ReleaseCachedPlan(cached, CurrentResourceOwner);
	goal.serial = true;
	return get_variant_plan(plan, parameters, goal);
}
