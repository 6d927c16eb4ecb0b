/*
 * query_stack.c
 *	  Gives each DeferredLoad of a level its results, and gathers the next level from those.
 *
 * A DeferredLoad gets a pointer to its Results as soon as its ResultLoader is known, filled or not.
 * Nothing reads them before the last level is done, so a cycle needs no more care than that.
 * Results from the local cache have their nested selects loaded like any others, so a hit saves a
 * query and changes nothing else.
 *
 * Within a level, selects that only read wait in batches.  Those that lock rows or call volatile
 * functions run after them, one by one in the order of their rows.  A write waits for nothing, and
 * nothing is put off past it.  The order is the same with batching off.
 */
#include "postgres.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "loader/batch.h"
#include "loader/query_stack.h"
#include "monitor/log.h"
#include "monitor/stats.h"
#include "util/limit.h"

/* Past these, what is waiting is run, so that its plans and values can go. */
#define MAX_PINNED_PLANS 64
#define MAX_WAITING_BYTES (16 * 1024 * 1024)
#define LOADS_BETWEEN_CHECKS 256

/* A ResultLoader that must run by itself. */
typedef struct SingleLoad
{
	const Batch *batch;
	ResultLoader *loader;
	ParamListInfo parameters;
} SingleLoad;

/* The ResultLoaders of one level.  Those that have not run yet are in "memory". */
typedef struct Waiting
{
	Call *call;
	MemoryContext memory;
	int outer_pins;
	List *batches;
	List *singles;

	List *entered; /* all that are new to the call, in the call's scratch memory */
} Waiting;

/* The statement that was called has a span already, for its time and its errors. */
static inline Statement *
unless_called(const Call *call, Statement *statement)
{
	return statement != call->statement ? statement : NULL;
}

static void
run_alone(Call *call, const BoundSql *bound, ResultLoader *loader)
{
	CHECK_FOR_INTERRUPTS();
	stats_enter(unless_called(call, bound->statement));
	loader_run(call, bound, loader);
	stats_leave();
}

static void
run_waiting(Waiting *waiting)
{
	ListCell *cell;

	foreach(cell, waiting->batches)
	{
		const Batch *batch = lfirst(cell);

		stats_enter(unless_called(waiting->call, batch->model.statement));
		batch_run(waiting->call, batch);
		stats_leave();
	}
	foreach(cell, waiting->singles)
	{
		const SingleLoad *single = lfirst(cell);
		BoundSql bound = single->batch->model;

		bound.parameters = single->parameters;
		run_alone(waiting->call, &bound, single->loader);
	}
	waiting->batches = waiting->singles = NIL;
}

static void
flush(Waiting *waiting)
{
	run_waiting(waiting);
	call_release_plans(waiting->call, waiting->outer_pins);
	MemoryContextReset(waiting->memory);
}

/* The results of a batch share their DeferredLoads, each of which has one root. */
static bool
have_same_root(const BoundSql *a, const BoundSql *b)
{
	if (a->root == NULL || b->root == NULL)
		return a->root == b->root;
	return VARSIZE(a->root) == VARSIZE(b->root) && memcmp(a->root, b->root, VARSIZE(a->root)) == 0;
}

static Batch *
find_batch(Waiting *waiting, const BoundSql *bound)
{
	Batch *batch;
	ListCell *cell;

	foreach(cell, waiting->batches)
	{
		batch = lfirst(cell);
		if (batch->model.plan == bound->plan && batch->model.statement == bound->statement &&
			have_same_root(&batch->model, bound))
			return batch;
	}
	batch = palloc0(sizeof(Batch));
	batch->model = *bound;
	waiting->batches = lappend(waiting->batches, batch);
	return batch;
}

static void
add_waiting(Waiting *waiting, const BoundSql *bound, ResultLoader *loader)
{
	Batch *batch = find_batch(waiting, bound);
	SingleLoad *single;

	if (bound->plan->info.read_only && !bound->plan->info.is_volatile)
	{
		batch->loaders = lappend(batch->loaders, loader);
		batch->parameters = lappend(batch->parameters, bound->parameters);
		return;
	}
	single = palloc(sizeof(SingleLoad));
	*single = (SingleLoad){batch, loader, bound->parameters};
	waiting->singles = lappend(waiting->singles, single);
}

static const BoundSql *
likely_model(const Waiting *waiting, const Statement *statement)
{
	for (int i = list_length(waiting->batches) - 1; i >= 0; i--)
		if (((Batch *) list_nth(waiting->batches, i))->model.statement == statement)
			return &((Batch *) list_nth(waiting->batches, i))->model;
	return NULL;
}

static void
give_results(Waiting *waiting, DeferredLoad *deferred, ResultLoader *loader, bool is_new)
{
	deferred->results = &loader->results;
	if (deferred->origin == NULL && !deferred->mapping->lazy)
		deferred->origin = loader;
	if (is_new)
	{
		MemoryContext caller = MemoryContextSwitchTo(waiting->call->scratch);

		waiting->entered = lappend(waiting->entered, loader);
		MemoryContextSwitchTo(caller);
	}
}

/*
 * For one that several results share, or that came with results from the cache.  Those were found
 * under a key that has its root, so it leads where it did.
 */
static bool
serve_again(Waiting *waiting, DeferredLoad *deferred)
{
	bool is_new;
	ResultLoader *loader = loader_find_again(waiting->call, deferred, &is_new);

	if (loader != NULL)
		give_results(waiting, deferred, loader, is_new);
	return loader != NULL;
}

static void
serve_deferred(Waiting *waiting, DeferredLoad *deferred)
{
	Call *call = waiting->call;
	Statement *statement = deferred->mapping->select;
	int npins = list_length(call->plan_pins);
	int nbatches = list_length(waiting->batches);
	BoundSql bound;
	ResultLoader *loader;
	bool is_new;

	stats_of(statement)->calls += deferred->uses;
	stats_enter_untimed(unless_called(call, statement));
	loader_bind_deferred(call, deferred, likely_model(waiting, statement), &bound);
	stats_leave();
	loader = loader_find(call, &bound, &is_new);
	stats_of(statement)->local_hits += deferred->uses - (loader == NULL);
	if (loader != NULL)
	{
		if (log_is_on())
			log_hit(call->level, statement, "local");
		give_results(waiting, deferred, loader, is_new);
		call_release_plans(call, npins);
		return;
	}

	loader = loader_create(call, &bound);
	loader_enter(call, loader);
	if (call->recorder != NULL)
		call->recorder->expect(call->recorder, &bound, &loader->results);
	give_results(waiting, deferred, loader, true);
	if (bound.plan == NULL || bound.plan->info.writes)
	{
		run_waiting(waiting);
		run_alone(call, &bound, loader);
		flush(waiting);
		return;
	}

	/* The first of a batch keeps its plan pinned for all. */
	add_waiting(waiting, &bound, loader);
	if (list_length(waiting->batches) == nbatches)
		call_release_plans(call, npins);
}

static void
check_association(Call *call, const DeferredLoad *deferred)
{
	const Mapping *mapping = deferred->mapping;
	uint32 count = object_list_length(results_list(deferred->results));

	if (mapping->many || count <= 1)
		return;
	call->where.statement = call->statement ? call->statement->id : mapping->select->id;
	call->where.place = &mapping->place;
	ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION),
			errmsg("association \"%s\" found %u results",
				   mapping->property ? mapping->property : mapping->column, count),
			errdetail("The nested select \"%s\" must return at most one.", mapping->select->id),
			errhint("Use <collection>, or narrow the query."));
}

static void
serve_level(Waiting *waiting, List *loads)
{
	Call *call = waiting->call;
	ListCell *cell;

	foreach(cell, loads)
	{
		DeferredLoad *deferred = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (deferred->origin == NULL || !serve_again(waiting, deferred))
			serve_deferred(waiting, deferred);
		if (list_length(call->plan_pins) - waiting->outer_pins >= MAX_PINNED_PLANS)
			flush(waiting);
		if (foreach_current_index(cell) % LOADS_BETWEEN_CHECKS != LOADS_BETWEEN_CHECKS - 1)
			continue;
		if (MemoryContextMemAllocated(waiting->memory, false) >
			Min(MAX_WAITING_BYTES, (Size) settings.max_memory_kb * 1024 / 4))
			flush(waiting);
		limit_check_memory(call->memory, 0);
	}
	flush(waiting);
	foreach(cell, loads)
		check_association(call, lfirst(cell));
}

static List *
append_deferred(List *loads, const Results *results, const Jsonb *root)
{
	if (root != NULL)
		results_set_root(results, root);
	return results_append_deferred(loads, results);
}

/* Frees the list. */
static void
drain_levels(Call *call, List *loads)
{
	int outer_level = call->level;
	Waiting waiting = {call, NULL, list_length(call->plan_pins)};
	MemoryContext caller = CurrentMemoryContext;
	ListCell *cell;

	if (loads == NIL)
		return;
	waiting.memory = AllocSetContextCreate(call->scratch, "pgbatis level", ALLOCSET_DEFAULT_SIZES);
	while (loads != NIL)
	{
		limit_check_depth(++call->level, "chain of nested selects");
		MemoryContextSwitchTo(waiting.memory);
		serve_level(&waiting, loads);
		MemoryContextSwitchTo(caller);
		list_free(loads);

		loads = NIL;
		foreach(cell, waiting.entered)
		{
			const ResultLoader *loader = lfirst(cell);

			loads = append_deferred(loads, &loader->results, loader->root);
		}
		list_free(waiting.entered);
		waiting.entered = NIL;
	}
	MemoryContextDelete(waiting.memory);
	call->level = outer_level;
	if (call->statement != NULL)
		call_blame(call, call->statement);
}

void
query_stack_drain(Call *call, const Results *results)
{
	drain_levels(call, append_deferred(NIL, results, call->render.root));
}

void
query_stack_load_lazy(Call *call, List *loads)
{
	bool was_read_only = XactReadOnly;

	XactReadOnly = call->read_only = true;
	call->routines.lifts_read_only = !was_read_only;
	PG_TRY();
	{
		drain_levels(call, list_copy(loads));
	}
	PG_FINALLY();
	{
		call->read_only = call->routines.lifts_read_only = false;
		XactReadOnly = was_read_only;
	}
	PG_END_TRY();
}
