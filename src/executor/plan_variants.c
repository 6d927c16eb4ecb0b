/*
 * plan_variants.c
 *	  Makes the variants of a plan, and picks the one that suits a run.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "port/pg_bitutils.h"
#include "tcop/tcopprot.h"

#include "executor/plan_variants.h"
#include "executor/query_label.h"
#include "util/subxact.h"

/* If the values rule out so many partitions, a generic plan is not worth making even once. */
#define MANY_PARTITIONS 32

/* The server's own number. */
#define RUNS_BEFORE_GENERIC 5

/* The select itself, with a LIMIT if it is for its first rows. */
typedef struct GoalVariant
{
	PlanGoal goal;
	CachedPlanSource *source; /* NULL if it has turned out to be of no use */
} GoalVariant;

static bool
any_has_outside_scan(List *plans, NodeTag also)
{
	ListCell *cell;

	foreach(cell, plans)
		if (plan_has_outside_scan(lfirst(cell), also))
			return true;
	return false;
}

bool
plan_has_outside_scan(const Plan *plan, NodeTag also)
{
	check_stack_depth();
	if (plan == NULL)
		return false;
	if (IsA(plan, ForeignScan) || IsA(plan, CustomScan) || nodeTag(plan) == also)
		return true;
	if (IsA(plan, Append))
		return any_has_outside_scan(((const Append *) plan)->appendplans, also);
	if (IsA(plan, MergeAppend))
		return any_has_outside_scan(((const MergeAppend *) plan)->mergeplans, also);
	if (IsA(plan, SubqueryScan))
		return plan_has_outside_scan(((const SubqueryScan *) plan)->subplan, also);
	return plan_has_outside_scan(plan->lefttree, also) ||
		   plan_has_outside_scan(plan->righttree, also);
}

/* An id of 0 means that nobody asks for one. */
static void
derive_query_id(Query *query, const char *form)
{
	uint64 hash =
		hash_bytes_extended((const unsigned char *) form, (int) strlen(form), query->queryId);

	if (query->queryId != 0)
		query->queryId = Max(hash, 1);
}

CachedPlanSource *
plan_make_variant(PreparedPlan *plan, Query *query, const char *form, int cursor_options)
{
	const CachedPlanSource *select = plan->source;
	const char *text = form ? label_add_form(select->query_string, form) : select->query_string;
	CachedPlanSource *source = CreateCachedPlan(select->raw_parse_tree, text, select->commandTag);
	MemoryContext caller;

	if (form != NULL)
		derive_query_id(query, form);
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
static GoalVariant *
find_variant(PreparedPlan *plan, PlanGoal goal)
{
	GoalVariant *variant;
	CachedPlanSource *source;
	MemoryContext caller;
	Query *query;
	ListCell *cell;

	if (goal.first_rows > 0)
		goal.first_rows = (int64) 4 << (pg_leftmost_one_pos64(goal.first_rows) & ~1);
	foreach(cell, plan->goals)
	{
		variant = lfirst(cell);
		if (variant->goal.first_rows == goal.first_rows &&
			variant->goal.needs_no_more == goal.needs_no_more &&
			variant->goal.serial == goal.serial)
			return variant;
	}

	query = copyObjectImpl(plan_query(plan));
	if (goal.first_rows > 0)
	{
		query->limitCount =
			(Node *) makeConst(INT8OID, -1, InvalidOid, sizeof(int64),
							   Int64GetDatum(goal.first_rows), false, FLOAT8PASSBYVAL);
		query->limitOption = LIMIT_OPTION_COUNT;
	}
	source = plan_make_variant(plan, query, goal.first_rows > 0 ? "page" : NULL,
							   goal.serial ? 0 : CURSOR_OPT_PARALLEL_OK);
	caller = MemoryContextSwitchTo(plan->lru.memory);
	variant = palloc(sizeof(GoalVariant));
	*variant = (GoalVariant){goal, source};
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
get_plan(PreparedPlan *plan, CachedPlanSource *source, ParamListInfo parameters, const char **text)
{
	CachedPlan *cached;

	if (needs_custom_plans(plan, source, parameters))
		source->cursor_options |= CURSOR_OPT_CUSTOM_PLAN;
	cached = GetCachedPlan(source, parameters, CurrentResourceOwner, NULL);
	if (list_length(cached->stmt_list) != 1)
		ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("a rule was added to the statement's table while it was being planned"));
	note_pruning(plan, planned_statement(cached));
	*text = source->query_string;
	return cached;
}

/*
 * Where the number of rows is a guess, the LIMIT is there for the planner alone.  Returns false if
 * it may have been passed on to a scan, from which it cannot be taken back.
 */
static bool
lift_limit(PlannedStmt *planned)
{
	if (!IsA(planned->planTree, Limit) || plan_has_outside_scan(planned->planTree, T_Invalid))
		return false;
	((Limit *) planned->planTree)->limitCount = NULL;
	return true;
}

static CachedPlan *
get_variant_plan(PreparedPlan *plan, ParamListInfo parameters, PlanGoal goal, const char **text)
{
	GoalVariant *variant;
	CachedPlan *cached;

	if ((goal.first_rows == 0 && !goal.serial) || !plan_is_intact(plan))
		return get_plan(plan, plan->source, parameters, text);

	variant = find_variant(plan, goal);
	if (variant->source != NULL)
	{
		cached = get_plan(plan, variant->source, parameters, text);
		if (goal.first_rows == 0 || goal.needs_no_more ||
			(plan_is_intact(plan) && lift_limit(planned_statement(cached))))
			return cached;
		ReleaseCachedPlan(cached, CurrentResourceOwner);
		variant->source = NULL;
	}
	goal.first_rows = 0;
	return get_variant_plan(plan, parameters, goal, text);
}

CachedPlan *
plan_for_goal(PreparedPlan *plan, ParamListInfo parameters, PlanGoal goal, const char **text)
{
	CachedPlan *cached = get_variant_plan(plan, parameters, goal, text);
	const PlannedStmt *planned = planned_statement(cached);

	if (likely(!planned->parallelModeNeeded) || goal.streams_from == 0 ||
		planned->planTree->plan_rows * planned->planTree->plan_width <= (double) goal.streams_from)
		return cached;
	ReleaseCachedPlan(cached, CurrentResourceOwner);
	goal.serial = true;
	return get_variant_plan(plan, parameters, goal, text);
}
