/*
 * batch.c
 *	  Chooses how a nested select is run for many keys, and falls back if that fails.
 *
 * Where one key has to scan a table, "column = ANY(keys)" scans it once for all.  Where it is
 * looked up in an index, a LATERAL join keeps the select's own plan, and with it the order of its
 * rows.  Either declines if it would cost more than a query for each key.
 *
 * A batch runs in a subtransaction.  Whatever goes wrong with it, the keys are then run one by one,
 * which gives their results or their own error.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "batch/any_batch.h"
#include "batch/lateral_batch.h"
#include "executor/timeout.h"
#include "loader/batch.h"
#include "planner/sort_order.h"
#include "plugin/result_point.h"
#include "util/settings.h"
#include "util/subxact.h"

#define FORM_ANY 0x01
#define FORM_LATERAL 0x02
#define ALL_FORMS (FORM_ANY | FORM_LATERAL)

typedef struct BatchAttempt
{
	BatchKeys keys;
	int tried;	 /* forms that are not to be tried, or not again */
	int current; /* the forms that an error is blamed on */
	int failed;
	bool done;
} BatchAttempt;

/* Recorded rows stand in for those of a query for each key, so ties must keep their order. */
static bool
must_keep_plan(const BatchKeys *keys)
{
	return keys->call->recorder != NULL && !sort_is_total(plan_query(keys->plan));
}

static void
try_form(BatchAttempt *attempt, int form)
{
	if (attempt->done || (attempt->tried & form) || !plan_is_intact(attempt->keys.plan))
		return;
	attempt->tried |= attempt->current = form;
	if (form == FORM_ANY)
		attempt->done = !must_keep_plan(&attempt->keys) && any_batch_run(&attempt->keys);
	else
		attempt->done = lateral_batch_run(&attempt->keys);
}

static void
try_forms(void *arg)
{
	BatchAttempt *attempt = arg;

	attempt->current = ALL_FORMS;
	batch_estimate_key(&attempt->keys);
	if (attempt->keys.plan->per_key.scans)
		try_form(attempt, FORM_ANY);
	try_form(attempt, FORM_LATERAL);
	try_form(attempt, FORM_ANY);
}

static void
run_together(void *arg)
{
	BatchAttempt *attempt = arg;
	const BatchKeys *keys = &attempt->keys;
	Arena *arena = &keys->call->graph.arena;
	ArenaMark mark = arena_mark(arena);
	ListCell *cell;

	while (attempt->tried != ALL_FORMS && plan_is_intact(keys->plan) &&
		   subxact_try(try_forms, attempt, false) != NULL)
	{
		attempt->failed |= attempt->current;
		attempt->tried |= attempt->current;
		foreach(cell, keys->results)
			*(Results *) lfirst(cell) = (Results){0};
		arena_release(arena, mark);
		call_blame(keys->call, keys->statement);
	}
}

void
batch_run(Call *call, const Batch *batch)
{
	BoundSql single = batch->model;
	BatchAttempt attempt = {
		{call, single.statement, single.plan, single.rendering.commands, batch->parameters},
		single.plan->failed_batch_forms};
	int count = list_length(batch->loaders);
	ListCell *loader;
	ListCell *parameters;

	call_blame(call, single.statement);
	if (settings.batch_nested_selects && count > 1 && single.plan->parameters.count > 0)
	{
		foreach(loader, batch->loaders)
			attempt.keys.results =
				lappend(attempt.keys.results, &((ResultLoader *) lfirst(loader))->results);
		timeout_run(single.statement, count, run_together, &attempt);
	}
	forboth(loader, attempt.done ? NIL : batch->loaders, parameters, batch->parameters)
	{
		CHECK_FOR_INTERRUPTS();
		single.parameters = lfirst(parameters);
		loader_query(call, &single, lfirst(loader));
	}

	/* Only now, so that what an interceptor writes is seen by the same queries either way. */
	foreach(loader, batch->loaders)
		intercept_results(call, single.statement, &((ResultLoader *) lfirst(loader))->results);

	/* The keys were not at fault. */
	single.plan->failed_batch_forms |= attempt.failed;
}
