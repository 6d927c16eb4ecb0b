/*
 * batch_keys.c
 *	  Estimates what a nested select costs key by key, which is what a batch has to beat.
 *
 * A plan for one key knows its values, and a batch's does not: it loses LIKE prefixes, partial
 * indexes and "$1 IS NULL OR".  That shows in the costs, so no such case needs to be known here.
 */
#include "postgres.h"

#include "jit/jit.h"
#include "utils/memutils.h"

#include "batch/batch_keys.h"

#define SAMPLED_KEYS 3
#define BATCHES_BETWEEN_SAMPLES 256
#define CHEAP_KEY_COST 200

/* Of starting a query, and mostly of planning it. */
#define QUERY_COST 25

/* Finding a row through an index costs at most about this much, after that much to begin. */
#define LOOKUP_ROW_COST 8
#define LOOKUP_COST 50

static KeyEstimate
estimate_of(const PlannedStmt *planned)
{
	const Plan *top = planned->planTree;

	return (KeyEstimate){.cost = top->total_cost,
						 .scans = plan_has_outside_scan(top, T_SeqScan) ||
								  top->total_cost > LOOKUP_COST + LOOKUP_ROW_COST * top->plan_rows,
						 .compiles = planned->jitFlags != PGJIT_NONE,
						 .parallel = planned->parallelModeNeeded};
}

/* A key that the planner can answer with no rows at all says nothing about the others. */
static bool
is_better_guide(KeyEstimate sample, KeyEstimate known)
{
	return known.cost == 0 || (sample.cost > 0 && sample.cost < known.cost);
}

/* The cheapest key counts, since a batch must not be worse for any keys. */
void
batch_estimate_key(const BatchKeys *keys)
{
	PreparedPlan *plan = keys->plan;
	int count = list_length(keys->parameters);
	int nsamples = Min(count, SAMPLED_KEYS);
	KeyEstimate best = {0};
	MemoryContext memory;
	MemoryContext caller;

	if (plan->per_key.uses_left-- > 0)
		return;
	memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis estimate", ALLOCSET_DEFAULT_SIZES);
	caller = MemoryContextSwitchTo(memory);
	for (int i = 0; i < nsamples; i++)
	{
		KeyEstimate sample = estimate_of(plan_for_estimates(
			plan, list_nth(keys->parameters, (int) ((int64) i * (count - 1) / (nsamples - 1)))));

		best = is_better_guide(sample, best) ? sample : best;
	}
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(memory);
	plan->lateral_declined &= best.cost <= plan->per_key.cost;
	plan->per_key = best;

	/* A dear key would excuse any batch for the cheap ones that may follow. */
	plan->per_key.uses_left = best.cost < CHEAP_KEY_COST ? BATCHES_BETWEEN_SAMPLES : 0;
}

/* Estimates for unknown values are rough, so a batch has the benefit of the doubt. */
Cost
batch_cost_limit(const BatchKeys *keys, int count)
{
	return count * (2 * keys->plan->per_key.cost + QUERY_COST);
}

void
batch_begin_run(QueryRun *run, const BatchKeys *keys, ParamListInfo parameters, const char *form)
{
	run_init(run, keys->call, keys->statement, keys->plan, parameters);
	run_fold_into(run, linitial(keys->statement->result_maps), NULL);
	run->form = form;
}

void
batch_execute(QueryRun *run)
{
	if (!run->plan->per_key.compiles)
		planned_statement(run->cached)->jitFlags = PGJIT_NONE;
	run_execute(run);
}
