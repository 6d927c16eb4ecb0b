/*
 * query_stack.c
 *	  The query stack, the deferred loads and the batching, which are one queue.
 *
 * A DeferredLoad gets a pointer to its Results as soon as its ResultLoader is known, filled or not.
 *Nothing reads them before the queue is empty, so a cycle needs no more care than that.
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

/* The ResultLoaders of one level that have not run yet.  All of it is in "memory". */
typedef struct Waiting
{
	Call *call;
	MemoryContext memory;
	int outer_pins;
	List *batches;
	List *singles;
} Waiting;

/* The statement that was called is timed as a whole. */
static void
add_time(const Call *call, Statement *statement, instr_time since)
{
	if (statement != call->statement)
		stats_add_time(statement, since);
}

static void
run_alone(Call *call, const BoundSql *bound, ResultLoader *loader)
{
	instr_time started;

	CHECK_FOR_INTERRUPTS();
	INSTR_TIME_SET_CURRENT(started);
	loader_run(call, bound, loader);
	add_time(call, bound->statement, started);
}

static void
run_waiting(Waiting *waiting)
{
	ListCell *cell;

	foreach(cell, waiting->batches)
	{
		const Batch *batch = lfirst(cell);
		instr_time started;

		INSTR_TIME_SET_CURRENT(started);
		batch_run(waiting->call, batch);
		add_time(waiting->call, batch->model.statement, started);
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

static Batch *
find_batch(Waiting *waiting, const BoundSql *bound)
{
	Batch *batch;
	ListCell *cell;

	foreach(cell, waiting->batches)
	{
		batch = lfirst(cell);
		if (batch->model.plan == bound->plan && batch->model.statement == bound->statement)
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
serve_deferred(Waiting *waiting, DeferredLoad *deferred)
{
	Call *call = waiting->call;
	Statement *statement = deferred->mapping->select;
	StatementStats *stats = stats_of(statement);
	int npins = list_length(call->plan_pins);
	int nbatches = list_length(waiting->batches);
	BoundSql bound;
	ResultLoader *loader;

	loader_bind(call, statement, deferred_parameter(deferred), likely_model(waiting, statement),
				&bound);
	loader = loader_find(call, &bound);
	stats->calls += deferred->uses;
	stats->local_hits += deferred->uses - (loader == NULL);
	if (loader != NULL)
	{
		if (log_is_on())
			log_hit(call, statement, "local");
		deferred->results = &loader->results;
		call_release_plans(call, npins);
		return;
	}

	loader = loader_create(call, &bound);
	loader_enter(call, loader);
	deferred->results = &loader->results;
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
		CHECK_FOR_INTERRUPTS();
		serve_deferred(waiting, lfirst(cell));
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

void
query_stack_drain(Call *call)
{
	int outer_level = call->level;
	Waiting waiting = {call, NULL, list_length(call->plan_pins)};
	MemoryContext caller;

	if (call->graph.pending == NIL)
		return;
	waiting.memory = AllocSetContextCreate(call->scratch, "pgbatis level", ALLOCSET_DEFAULT_SIZES);
	caller = MemoryContextSwitchTo(waiting.memory);
	while (call->graph.pending != NIL)
	{
		List *loads = call->graph.pending;

		call->graph.pending = NIL;
		limit_check_depth(++call->level, "chain of nested selects");
		serve_level(&waiting, loads);
		list_free(loads);
	}
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(waiting.memory);
	call->level = outer_level;
	if (call->statement != NULL)
		call_blame(call, call->statement);
}

/* If an error leaves the transaction read-only, rolling back to any savepoint undoes that. */
void
query_stack_load_lazy(Call *call, List *loads)
{
	bool was_read_only = XactReadOnly;
	MemoryContext caller = MemoryContextSwitchTo(call->memory);

	call->graph.pending = list_concat(call->graph.pending, loads);
	MemoryContextSwitchTo(caller);
	XactReadOnly = call->read_only = true;
	query_stack_drain(call);
	call->read_only = false;
	XactReadOnly = was_read_only;
}
