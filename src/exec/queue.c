/*
 * queue.c
 *	  The query stack, the deferred loads and the batching, which are one queue.
 *
 * A Request gets a pointer to its Results as soon as its Load is known, filled or not.  Nothing
 * reads them before the queue is empty, so a cycle needs no more care than that.
 */
#include "postgres.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "exec/batch.h"
#include "exec/log.h"
#include "exec/queue.h"
#include "exec/stats.h"
#include "util/limit.h"

/* Past these, what is waiting is run, so that its plans and values can go. */
#define MAX_PINNED_PLANS 64
#define MAX_WAITING_BYTES (16 * 1024 * 1024)
#define REQUESTS_BETWEEN_CHECKS 256

/* The Loads of one level that have not run yet.  All of it is in "memory". */
typedef struct Waiting
{
	Call *call;
	MemoryContext memory;
	int outer_pins;
	List *batches;
} Waiting;

/* The statement that was called is timed as a whole. */
static void
add_time(const Call *call, Statement *statement, instr_time since)
{
	if (statement != call->statement)
		stats_add_time(statement, since);
}

static void
run_batches(Waiting *waiting)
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
	waiting->batches = NIL;
}

static void
flush(Waiting *waiting)
{
	run_batches(waiting);
	call_release_plans(waiting->call, waiting->outer_pins);
	MemoryContextReset(waiting->memory);
}

static Batch *
find_batch(Waiting *waiting, const Bound *bound)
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

/* What was asked for earlier runs first, in case this one writes. */
static void
run_alone(Waiting *waiting, const Bound *bound, Load *load)
{
	instr_time started;

	run_batches(waiting);
	INSTR_TIME_SET_CURRENT(started);
	load_run(waiting->call, bound, load);
	add_time(waiting->call, bound->statement, started);
	flush(waiting);
}

static const Bound *
likely_model(const Waiting *waiting, const Statement *statement)
{
	for (int i = list_length(waiting->batches) - 1; i >= 0; i--)
		if (((Batch *) list_nth(waiting->batches, i))->model.statement == statement)
			return &((Batch *) list_nth(waiting->batches, i))->model;
	return NULL;
}

static void
serve_request(Waiting *waiting, Request *request)
{
	Call *call = waiting->call;
	Statement *statement = request->mapping->select;
	StatementStats *stats = stats_of(statement);
	int npins = list_length(call->plan_pins);
	Bound bound;
	Load *load;

	load_bind(call, statement, request_parameter(request), likely_model(waiting, statement),
			  &bound);
	load = load_find(call, &bound);
	stats->calls += request->uses;
	stats->local_hits += request->uses - (load == NULL);
	if (load != NULL)
	{
		if (log_is_on())
			log_hit(call, statement, "local");
		request->results = &load->results;
		call_release_plans(call, npins);
		return;
	}

	load = load_create(call, &bound);
	load_enter(call, load);
	request->results = &load->results;
	if (settings.batch_nested_selects && load_is_pure(&bound))
	{
		Batch *batch = find_batch(waiting, &bound);

		if (batch->loads != NIL)
			call_release_plans(call, npins);
		batch->loads = lappend(batch->loads, load);
		batch->parameters = lappend(batch->parameters, bound.parameters);
	}
	else
		run_alone(waiting, &bound, load);
}

static void
check_association(Call *call, const Request *request)
{
	const Mapping *mapping = request->mapping;
	uint32 count = object_list_length(results_list(request->results));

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
serve_level(Waiting *waiting, List *requests)
{
	Call *call = waiting->call;
	ListCell *cell;

	foreach(cell, requests)
	{
		CHECK_FOR_INTERRUPTS();
		serve_request(waiting, lfirst(cell));
		if (list_length(call->plan_pins) - waiting->outer_pins >= MAX_PINNED_PLANS)
			flush(waiting);
		if (foreach_current_index(cell) % REQUESTS_BETWEEN_CHECKS != REQUESTS_BETWEEN_CHECKS - 1)
			continue;
		if (MemoryContextMemAllocated(waiting->memory, false) >
			Min(MAX_WAITING_BYTES, (Size) settings.max_memory_kb * 1024 / 4))
			flush(waiting);
		limit_check_memory(call->memory, 0);
	}
	flush(waiting);
	foreach(cell, requests)
		check_association(call, lfirst(cell));
}

void
queue_drain(Call *call)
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
		List *requests = call->graph.pending;

		call->graph.pending = NIL;
		limit_check_depth(++call->level, "chain of nested selects");
		serve_level(&waiting, requests);
		list_free(requests);
	}
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(waiting.memory);
	call->level = outer_level;
	if (call->statement != NULL)
		call_blame(call, call->statement);
}

/* If an error leaves the transaction read-only, rolling back to any savepoint undoes that. */
void
queue_load_lazy(Call *call, List *requests)
{
	bool was_read_only = XactReadOnly;
	MemoryContext caller = MemoryContextSwitchTo(call->memory);

	call->graph.pending = list_concat(call->graph.pending, requests);
	MemoryContextSwitchTo(caller);
	XactReadOnly = call->read_only = true;
	queue_drain(call);
	call->read_only = false;
	XactReadOnly = was_read_only;
}
