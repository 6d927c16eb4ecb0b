/*
 * any_batch.c
 *	  Keeps the rewritten query for a set of varying parameters, plans it and runs it.
 *
 * The server hashes an array's elements, and prunes partitions by them, only if it knows them when
 * it plans.  So only a few keys are run under a generic plan.
 */
#include "postgres.h"

#include "utils/array.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"

#include "batch/any_batch.h"
#include "batch/key_router.h"

/* The cost of one key from which planning is a small part of a batch. */
#define WORTH_PLANNING 1000

#define MAX_VARIANTS 8

typedef struct AnyVariant
{
	Bitmapset *varying;
	List *conditions; /* of KeyCondition; NIL if the select has no such form */
	int64 limit;
	CachedPlanSource *source;
	CachedPlanSource *empty;
	bool is_sorted;
	bool generic_is_dear;
} AnyVariant;

static Bitmapset *
varying_parameters(const BatchKeys *keys)
{
	const ParamListInfoData *first = linitial(keys->parameters);
	Bitmapset *varying = NULL;

	for (int i = 0; i < first->numParams; i++)
	{
		const ParamExternData *model = &first->params[i];
		bool differs = false;
		int16 length;
		bool by_value;

		get_typlenbyval(model->ptype, &length, &by_value);
		for (int key = 1; !differs && key < list_length(keys->parameters); key++)
		{
			const ParamExternData *other =
				&((ParamListInfo) list_nth(keys->parameters, key))->params[i];

			differs =
				other->isnull != model->isnull ||
				(!model->isnull && !datumIsEqual(other->value, model->value, by_value, length));
		}
		if (differs)
			varying = bms_add_member(varying, i + 1);
	}
	return varying;
}

static AnyVariant *
create_variant(PreparedPlan *plan, const Bitmapset *varying)
{
	const AnyQuery *any = any_query_make(plan_query(plan), plan->parameters.count, varying);
	AnyVariant made = {0};
	AnyVariant *variant;
	MemoryContext caller;
	ListCell *cell;

	if (any != NULL)
		made = (AnyVariant){.limit = any->limit,
							.source = plan_make_variant(plan, any->query, "= ANY", 0),
							.empty = any->empty ? plan_make_variant(plan, any->empty, "no rows", 0)
												: NULL,
							.is_sorted = any->query->sortClause != NIL || any->empty != NULL};

	caller = MemoryContextSwitchTo(plan->lru.memory);
	made.varying = bms_copy(varying);
	foreach(cell, any ? any->conditions : NIL)
	{
		KeyCondition *condition = palloc(sizeof(KeyCondition));

		*condition = *(KeyCondition *) lfirst(cell);
		condition->value = copyObjectImpl(condition->value);
		made.conditions = lappend(made.conditions, condition);
	}
	variant = memcpy(palloc(sizeof(AnyVariant)), &made, sizeof(AnyVariant));
	plan->any_batches = lappend(plan->any_batches, variant);
	MemoryContextSwitchTo(caller);
	return variant;
}

static AnyVariant *
find_variant(const BatchKeys *keys)
{
	const Bitmapset *varying = varying_parameters(keys);
	ListCell *cell;

	foreach(cell, keys->plan->any_batches)
		if (bms_equal(((AnyVariant *) lfirst(cell))->varying, varying))
			return lfirst(cell);
	return list_length(keys->plan->any_batches) < MAX_VARIANTS ? create_variant(keys->plan, varying)
															   : NULL;
}

/* The first key's values serve for the parameters that do not vary. */
static ParamListInfo
parameters_with_arrays(const BatchKeys *keys, const AnyVariant *variant, const KeyRouter *router)
{
	const ParamListInfoData *first = linitial(keys->parameters);
	ParamListInfo parameters = makeParamList(first->numParams + list_length(variant->conditions));
	ListCell *cell;

	memcpy(parameters->params, first->params, first->numParams * sizeof(ParamExternData));
	foreach(cell, variant->conditions)
		parameters->params[first->numParams + foreach_current_index(cell)] = (ParamExternData){
			key_router_array(router, foreach_current_index(cell)), false, PARAM_FLAG_CONST,
			get_array_type(((KeyCondition *) lfirst(cell))->type)};
	return parameters;
}

/* Workers would shuffle rows that have only the order of their scan. */
static bool
use_plan(QueryRun *run, const BatchKeys *keys, const AnyVariant *variant, bool generic)
{
	bool parallel =
		!keys->statement->has_handlers && (variant->is_sorted || keys->plan->per_key.parallel);

	variant->source->cursor_options = generic	 ? CURSOR_OPT_GENERIC_PLAN
									  : parallel ? CURSOR_OPT_CUSTOM_PLAN | CURSOR_OPT_PARALLEL_OK
												 : CURSOR_OPT_CUSTOM_PLAN;
	if (!run_use_variant(run, variant->source))
		return false;
	if (planned_statement(run->cached)->planTree->total_cost <=
		batch_cost_limit(keys, generic ? GENERIC_KEYS : list_length(keys->parameters)) / 2)
		return true;
	run_drop_plan(run);
	return false;
}

static bool
choose_plan(QueryRun *run, const BatchKeys *keys, AnyVariant *variant)
{
	const PreparedPlan *plan = keys->plan;

	if (list_length(keys->parameters) <= GENERIC_KEYS && !plan->prunes &&
		!variant->generic_is_dear && plan->per_key.cost < WORTH_PLANNING)
	{
		if (use_plan(run, keys, variant, true))
			return true;
		variant->generic_is_dear = true;
	}
	return plan_is_intact(plan) && use_plan(run, keys, variant, false);
}

/* It reads no table, and is no execution for the statistics. */
static void
run_for_keys_without_rows(const BatchKeys *keys, const AnyVariant *variant, Route *routes)
{
	QueryRun run;

	batch_begin_run(&run, keys, linitial(keys->parameters), NULL);
	run.route = route_to_all;
	run.router = routes;
	run.is_silent = true;
	if (!run_use_variant(&run, variant->empty))
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("statement was analysed again during its batch"));
	batch_execute(&run);
}

bool
any_batch_run(const BatchKeys *keys)
{
	/* The rows of different keys come mixed, which would end a result early. */
	AnyVariant *variant = keys->statement->result_ordered ? NULL : find_variant(keys);
	KeyRouter *router;
	Route *without_rows;
	QueryRun run;

	if (variant == NULL || variant->conditions == NIL)
		return false;
	router =
		key_router_create(variant->conditions, keys->parameters, keys->results, variant->limit);
	batch_begin_run(&run, keys, parameters_with_arrays(keys, variant, router), "= ANY");
	run.route = key_router_route;
	run.router = router;
	if (!choose_plan(&run, keys, variant))
		return false;
	batch_execute(&run);
	if (variant->empty != NULL && (without_rows = key_router_unused(router)) != NULL)
		run_for_keys_without_rows(keys, variant, without_rows);
	return true;
}
