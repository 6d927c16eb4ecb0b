/*
 * selection.c
 *	  Runs the statement that was called: whole, a page of it, or a chunk at a time.
 *
 * A page or a chunk is not the statement's whole result, so a nested select that leads back to the
 * statement runs it again, whole.  Results are then taken from that, which closes their cycles just
 * as they close without paging.
 */
#include "postgres.h"

#include "access/xact.h"
#include "utils/memutils.h"

#include "executor/count.h"
#include "executor/result_keys.h"
#include "executor/timeout.h"
#include "loader/query_stack.h"
#include "monitor/log.h"
#include "monitor/stats.h"
#include "plugin/result_point.h"
#include "session/selection.h"
#include "statement/commands.h"
#include "util/limit.h"

/* A chunk's nested selects are batched, so it is larger than one that is only written. */
#define PAUSED_CHUNK_SIZE (2 * 1024 * 1024)
#define FLUSHED_CHUNK_SIZE (256 * 1024)

/* A chunk is meant to take this part of pgbatis.max_memory at most. */
#define CHUNKS_IN_MEMORY 8

/* Where results grow: what one is taken to need at first, and how many a chunk ever has. */
#define UNSEEN_RESULT_SIZE ((Size) 128 * 1024)
#define MAX_CHUNK_RESULTS 4096

void
selection_init(Selection *selection, Call *call)
{
	memset(selection, 0, sizeof(Selection));
	selection->page = WHOLE_PAGE;
	selection->call = call;
}

typedef struct BindWork
{
	Selection *selection;
	Value *parameter;
} BindWork;

static void
bind_root(void *arg)
{
	const BindWork *work = arg;
	Call *call = work->selection->call;

	loader_bind(call, call->statement, work->parameter, NULL, &work->selection->bound);
}

void
selection_bind(Selection *selection, Value *parameter)
{
	Call *call = selection->call;
	Statement *statement = call->statement;

	stats_count_call(statement);
	call_flush_caches(call);
	if (!statement->flush_cache)
		call_want_cache(call);
	timeout_run(statement, 1, bind_root, &(BindWork){selection, parameter});
}

static inline bool
is_whole(const Selection *selection)
{
	return selection->page.skip == 0 && selection->page.end == PG_INT64_MAX;
}

/* Makes the members of "results" from "skip" up to "end" the next to be delivered. */
static void
set_ready(Selection *selection, const Results *results, int64 skip, int64 end)
{
	ObjectList list = results_list(results);
	ResultRange *ready = &selection->ready;

	end = Min(end, object_list_length(list));
	*ready = (ResultRange){list ? list->next : NULL, Max(end - skip, 0), selection->expansion};
	for (int64 i = 0; list != NULL && ready->count > 0 && i < skip; i++)
		ready->first = ready->first->next;
}

static void
expand_ready(Selection *selection)
{
	if (selection->expansion != NULL)
		lazy_load_ranges(selection->call, list_make1(&selection->ready));
}

static void
check_single(const Selection *selection)
{
	if (selection->single && selection->ready.count > 1)
		ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION),
				errmsg("statement \"%s\" returned %lld results where at most one was expected",
					   selection->call->statement->id, (long long) selection->ready.count),
				errhint("Use pgbatis.select_list, or narrow the query."));
}

static void
take_from_whole(Selection *selection, const ResultLoader *whole)
{
	set_ready(selection, &whole->results, selection->page.skip + selection->delivered,
			  selection->page.end);
	check_single(selection);
	expand_ready(selection);
}

static void
load_ready(Selection *selection)
{
	Call *call = selection->call;
	const StringInfoData *key = &selection->bound.key;
	const ResultLoader *whole;

	set_ready(selection, &selection->root->results, 0, PG_INT64_MAX);
	check_single(selection);
	query_stack_drain(call, &selection->root->results);
	expand_ready(selection);

	whole = (ResultLoader *) known_find(&call->known, key->data, key->len);
	if (whole != NULL && whole != selection->root)
	{
		call->known.incomplete = true;
		run_close(&selection->run);
		take_from_whole(selection, whole);
	}
}

static void
flush_chunk(void *arg)
{
	Selection *selection = arg;

	set_ready(selection, &selection->root->results, 0, PG_INT64_MAX);
	selection->take_early(selection);
}

/*
 * A result that is freed early cannot be cached.  That is a loss only in a transaction with more to
 * come: a block, or a function, which shows as an error context around ours.
 */
static Size
flushed_chunk_size(const Call *call)
{
	if (call->known.cache == LOCAL_CACHE_OPEN &&
		(IsTransactionBlock() || error_context_stack->previous != NULL))
		return Max((Size) settings.local_cache_kb * 1024, FLUSHED_CHUNK_SIZE);
	return FLUSHED_CHUNK_SIZE;
}

/* How many results of that size, with their nested selects, a chunk may have. */
static int64
results_that_fit(Size size)
{
	Size room = (Size) settings.max_memory_kb * 1024 / CHUNKS_IN_MEMORY;

	return (int64) Min(Max(1, room / Max(size, 1)), MAX_CHUNK_RESULTS);
}

/* What nested selects and interceptors add is known only after, so a chunk goes by the last. */
static void
size_next_chunk(Selection *selection)
{
	Fold *fold = &selection->run.fold;
	uint32 count = object_list_length(results_list(fold->results));
	Size size = fold->graph->arena.size;

	if (fold->graph->new_shapes != NULL)
		size += MemoryContextMemAllocated(fold->graph->new_shapes_memory, false);
	if (fold->chunk_results != PG_INT64_MAX && count > 0)
		fold->chunk_results = results_that_fit(size / count);
}

static void
plan_chunks(Selection *selection)
{
	QueryRun *run = &selection->run;
	Size largest = (Size) settings.max_memory_kb * 1024 / CHUNKS_IN_MEMORY;
	bool results_grow = run->statement->has_nested_selects ||
						statement_is_intercepted(run->statement, INTERCEPT_RESULT);

	if (selection->streams && run->plan->info.read_only)
	{
		run->fold.chunk_size = Min(PAUSED_CHUNK_SIZE, largest);
		if (results_grow)
			run->fold.chunk_results = results_that_fit(UNSEEN_RESULT_SIZE);
		if (selection->is_awaited)
			run->goal.streams_from = run->fold.chunk_size;
	}
	else if (selection->take_early != NULL && !results_grow)
	{
		run->fold.chunk_size = Min(flushed_chunk_size(run->call), largest);
		run->flush = flush_chunk;
		run->flush_arg = selection;
	}
}

static void
run_root(void *arg)
{
	Selection *selection = arg;
	const BoundSql *bound = &selection->bound;
	QueryRun *run = &selection->run;

	if (bound->plan == NULL)
	{
		Outcome outcome = {&selection->root->results, selection->page, selection->counting};

		commands_run(selection->call, bound->statement, bound->parameter, bound->rendering,
					 &outcome);
		selection->root->count = outcome.count;
		return;
	}
	if (selection->counting && count_results(selection->call, bound->statement, bound->plan,
											 bound->parameters, &selection->root->count))
		return;
	if (!run->paused)
	{
		run_init(run, selection->call, bound->statement, bound->plan, bound->parameters);
		run_fold_into(run, linitial(bound->statement->result_maps), &selection->root->results);
		run->fold.page = selection->page;
		run->fold.counting = selection->counting;
		if (!selection->counting)
			result_keys_aim_at_page(selection->call, bound->statement, bound->plan, selection->page,
									&run->goal);
		plan_chunks(selection);
	}
	run_execute(run);
	selection->root->count = run->fold.count;
}

static void
run_chunk(Selection *selection)
{
	Call *call = selection->call;

	timeout_run(call->statement, 1, run_root, selection);
	intercept_results(call, call->statement, &selection->root->results);
}

static void
note_hit(const Selection *selection)
{
	stats_of(selection->call->statement)->local_hits++;
	if (log_is_on())
		log_hit(selection->call->level, selection->call->statement, "local");
}

/* The same BoundSql, under a key that only this page of it has. */
static BoundSql
bound_for_page(const Selection *selection)
{
	BoundSql paged = selection->bound;

	initStringInfo(&paged.key);
	appendStringInfoChar(&paged.key, selection->counting ? 'c' : 'p');
	appendBinaryStringInfo(&paged.key, (const char *) &selection->page, sizeof(Paging));
	appendBinaryStringInfo(&paged.key, selection->bound.key.data, selection->bound.key.len);
	return paged;
}

/* Tells the caller of a cursor why it has run out of memory all the same. */
static void
advise_on_stream(void *arg)
{
	const Selection *selection = arg;
	const PreparedPlan *plan = selection->bound.plan;

	if (plan == NULL)
	{
		errdetail("A statement cannot stream if it has several commands or result sets, or is "
				  "CALLABLE.");
		errhint("Put the query in a <select> of its own, or raise the setting.");
	}
	else if (!plan->info.read_only)
	{
		errdetail("A statement cannot stream if it writes or locks rows.");
		errhint("Read the rows with a plain SELECT, work in smaller parts, or raise the setting.");
	}
	else if (fold_must_hold_results(&selection->run.fold))
	{
		errdetail("The statement cannot stream, because the rows of each result are not known to "
				  "come together.");
		errhint("Begin ORDER BY with the <id> columns of the outer map.  If it does, or the rows "
				"come together in another way, add resultOrdered=\"true\".");
	}
	else
	{
		errdetail("A cursor holds whole results, with their children and nested selects.");
		errhint("Make the results smaller, as with fetchType=\"lazy\", or raise the setting.");
	}
}

void
selection_run(Selection *selection)
{
	Call *call = selection->call;
	bool is_new;
	ResultLoader *whole =
		selection->counting ? NULL : loader_find(call, &selection->bound, &is_new);
	BoundSql own;

	if (selection->streams)
		limit_set_advice(call->memory, call->scratch, advise_on_stream, selection);
	if (whole != NULL)
	{
		note_hit(selection);
		query_stack_drain(call, &whole->results);
		take_from_whole(selection, whole);
		return;
	}

	own = is_whole(selection) ? selection->bound : bound_for_page(selection);
	selection->root = is_whole(selection) ? NULL : loader_find(call, &own, &is_new);
	if (selection->root != NULL)
		note_hit(selection);
	else
	{
		selection->root = loader_create(call, &own);
		run_chunk(selection);
		if (selection->run.paused)
			call_forgo_cache(call);
		else if (selection->delivered == 0)
			loader_enter(call, selection->root);
	}
	load_ready(selection);
}

GraphObject *
selection_next(Selection *selection)
{
	ResultRange *ready = &selection->ready;
	GraphObject *result;

	while (ready->count == 0)
	{
		if (!selection->run.paused)
			return NULL;
		size_next_chunk(selection);
		run_chunk(selection);
		load_ready(selection);
	}
	result = ready->first;
	ready->first = result->next;
	ready->count--;
	selection->delivered++;
	return result;
}

void
selection_close(Selection *selection)
{
	run_close(&selection->run);
}
