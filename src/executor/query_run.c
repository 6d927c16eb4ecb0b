/*
 * query_run.c
 *	  Executes plans and receives their rows.
 */
#include "postgres.h"

#include "executor/executor.h"
#include "tcop/pquery.h"
#include "utils/datum.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

#include "cache/environment.h"
#include "executor/query_run.h"
#include "executor/resultmap_cache.h"
#include "monitor/log.h"
#include "monitor/stats.h"

static void
receive_columns(DestReceiver *receiver, int operation, TupleDesc descriptor)
{
	QueryRun *run = (QueryRun *) receiver;

	if (run->map != NULL && run->fold.resultset == NULL)
		fold_begin(&run->fold, resultmap_cache_get(
								   run->call, run->map, run->batch ? run->batched_plan : run->plan,
								   descriptor, descriptor->natts - (run->batch != NULL)));
	if (run->plan != NULL && plan_is_intact(run->plan))
		run->fold.sorted_by = run->plan->info.sorted_by;
	if (run->collects)
	{
		MemoryContext executor = MemoryContextSwitchTo(run->caller);

		run->collected_columns = CreateTupleDescCopy(descriptor);
		MemoryContextSwitchTo(executor);
	}
}

static void
collect_row(QueryRun *run, const TupleTableSlot *slot)
{
	MemoryContext executor = MemoryContextSwitchTo(run->caller);
	TupleDesc descriptor = slot->tts_tupleDescriptor;
	Value **values = value_alloc(descriptor->natts * sizeof(Value *));

	for (int i = 0; i < descriptor->natts; i++)
	{
		Form_pg_attribute column = TupleDescAttr(descriptor, i);
		Datum datum = slot->tts_values[i];

		if (slot->tts_isnull[i])
			values[i] = value_null();
		else
			values[i] = value_from_datum(column->attlen == -1
											 ? PointerGetDatum(PG_DETOAST_DATUM_COPY(datum))
											 : datumCopy(datum, column->attbyval, column->attlen),
										 column->atttypid);
	}
	run->collected = lappend(run->collected, values);
	MemoryContextSwitchTo(executor);
}

/* The nested selects of a chunk go with it, so a later chunk runs those that it needs again. */
static void
free_chunk(QueryRun *run)
{
	fold_forget(&run->fold);
	call_forget_loaders(run->call, run->mark);
}

static void
hold_row(QueryRun *run, TupleTableSlot *slot)
{
	MemoryContext executor = MemoryContextSwitchTo(run->memory);

	if (run->held == NULL)
		run->held = MakeSingleTupleTableSlot(CreateTupleDescCopy(slot->tts_tupleDescriptor),
											 &TTSOpsVirtual);
	ExecCopySlot(run->held, slot);
	run->paused = true;
	MemoryContextSwitchTo(executor);
}

/* Returns whether more rows are wanted now. */
static inline bool
fold_slot(QueryRun *run, TupleTableSlot *slot)
{
	FoldOutcome outcome = fold_row(&run->fold, slot);

	if (unlikely(outcome == FOLD_CHUNK_FULL))
	{
		if (run->flush == NULL)
		{
			hold_row(run, slot);
			return false;
		}
		run->flush(run->flush_arg);
		free_chunk(run);
		outcome = fold_row(&run->fold, slot);
	}

	/* A write must go on, whether its rows are wanted or not. */
	run->page_complete = outcome == FOLD_PAGE_COMPLETE;
	return !run->page_complete || (run->plan != NULL && run->plan->info.command != CMD_SELECT);
}

static bool
receive_row(TupleTableSlot *slot, DestReceiver *receiver)
{
	QueryRun *run = (QueryRun *) receiver;

	run->rows++;
	slot_getallattrs(slot);
	if (run->batch != NULL)
		run->fold.results = run->batch[DatumGetInt32(slot->tts_values[slot->tts_nvalid - 1])];
	if (likely(run->map != NULL))
		return fold_slot(run, slot);
	if (run->collects)
		collect_row(run, slot);
	return true;
}

static void
ignore_event(DestReceiver *receiver)
{
}

void
run_init(QueryRun *run, Call *call, Statement *statement, PreparedPlan *plan,
		 ParamListInfo parameters)
{
	/* To the executor and to SPI, DestNone would mean that nobody reads the rows. */
	*run = (QueryRun){
		.receiver = {receive_row, receive_columns, ignore_event, ignore_event, DestTuplestore},
		.call = call,
		.statement = statement,
		.plan = plan,
		.parameters = parameters,
		.caller = CurrentMemoryContext};
	fold_init(&run->fold, &call->graph, &call->routines, &call->where);
}

void
run_fold_into(QueryRun *run, const ResultMap *map, Results *results)
{
	if (map->fault != NULL)
		fault_raise(map->fault, &run->call->where);
	run->map = map;
	run->fold.results = results;
	run->fold.ordered = run->statement->result_ordered;
}

/* What the local and the shared cache must know of every query that a result came from. */
static void
note_dependencies(Call *call, const Statement *statement, const PreparedPlan *plan)
{
	const QueryInfo *info = &plan->info;
	MemoryContext caller = MemoryContextSwitchTo(call->memory);
	ListCell *cell;

	call->cacheable &= info->cacheable && plan_is_intact(plan);
	call->declined_sharing |= !statement->use_cache || statement->flush_cache;
	call->row_security |= info->row_security;
	if (call->cacheable)
		foreach(cell, info->tables)
			call->tables = list_append_unique_oid(call->tables, lfirst_oid(cell));
	MemoryContextSwitchTo(caller);
}

static void
announce(QueryRun *run)
{
	Call *call = run->call;
	const char *sql = run->plan->source->query_string;

	if (call->read_only && !run->plan->info.read_only)
		ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
				errmsg("statement \"%s\" writes or locks rows, so it cannot be loaded lazily",
					   run->statement->id),
				errdetail("A lazy reference only ever runs a read-only <select>."));
	stats_of(run->statement)->executions++;
	if (log_is_on())
		log_query(call, run->statement, sql, run->parameters);
	if (call->observe != NULL)
		call->observe(call, run->statement, run->plan, run->parameters);
}

static void
start_query(QueryRun *run)
{
	CachedPlanSource *source = run->plan->source;

	PushActiveSnapshot(call_snapshot(run->call));
	run->cached = GetCachedPlan(source, run->parameters, run->call->owner, NULL);
	if (list_length(run->cached->stmt_list) != 1)
		ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("a rule was added to the statement's table while it was being planned"));
	run->query =
		CreateQueryDesc(linitial(run->cached->stmt_list), source->query_string, GetActiveSnapshot(),
						InvalidSnapshot, &run->receiver, run->parameters, NULL, 0);
	ExecutorStart(run->query, 0);
	PopActiveSnapshot();
}

/* Parallel workers cannot wait for us, and a user's function may not run beside them. */
static void
continue_query(QueryRun *run)
{
	bool may_pause = run->fold.chunk_size != SIZE_MAX && run->flush == NULL;

	PushActiveSnapshot(run->query->snapshot);
	executor_run(run->query, may_pause || run->statement->has_handlers ? PG_INT64_MAX : 0);
	PopActiveSnapshot();
}

static void
run_through_spi(QueryRun *run)
{
	SPIExecuteOptions options = {.params = run->parameters, .dest = &run->receiver};
	int status;

	SPI_connect();
	status = SPI_execute_plan_extended(run->plan->spi, &options);
	if (status < 0)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("command cannot run inside a function: %s", SPI_result_code_string(status)));
	run->processed = SPI_processed;
	SPI_finish();
	call_forget_snapshot(run->call);
}

/* The executor's memory is work_mem's business, so it is not under the call's. */
static void
create_memory(QueryRun *run)
{
	run->memory = AllocSetContextCreate(MemoryContextGetParent(run->call->memory), "pgbatis query",
										ALLOCSET_DEFAULT_SIZES);
	run->mark = arena_mark(&run->call->graph.arena);
}

static void
report_end(const QueryRun *run)
{
	Call *call = run->call;
	const QueryInfo *info = &run->plan->info;
	bool wrote = info->command != CMD_SELECT && run->rows == 0;
	uint64 count = wrote ? run->processed : run->rows;

	plan_count_run(run->plan);
	stats_of(run->statement)->rows += (int64) count;
	if (log_is_on())
		log_count(call, run->statement, wrote ? "Updates" : "Total", count);
	if (info->is_volatile || !info->read_only)
	{
		call->may_have_written = true;
		call->environment = environment_current();
	}
}

void
run_close(QueryRun *run)
{
	if (run->memory == NULL)
		return;
	if (run->query != NULL)
	{
		ExecutorFinish(run->query);
		ExecutorEnd(run->query);
		FreeQueryDesc(run->query);
		ReleaseCachedPlan(run->cached, run->call->owner);
	}
	fold_end(&run->fold);
	MemoryContextDelete(run->memory);
	run->memory = NULL;
	run->paused = false;
	if (run->plan != NULL)
		report_end(run);
}

void
run_execute(QueryRun *run)
{
	MemoryContext caller = CurrentMemoryContext;

	call_blame(run->call, run->statement);
	if (run->paused)
	{
		run->paused = false;
		free_chunk(run);
		MemoryContextSwitchTo(run->memory);
		if (fold_slot(run, run->held))
			continue_query(run);
	}
	else
	{
		announce(run);
		create_memory(run);
		MemoryContextSwitchTo(run->memory);
		if (run->plan->info.read_only)
		{
			start_query(run);
			continue_query(run);
		}
		else
			run_through_spi(run);
		note_dependencies(run->call, run->statement, run->plan);
	}
	MemoryContextSwitchTo(caller);
	if (!run->paused)
		run_close(run);
}

void
run_cursor(QueryRun *run, const char *name)
{
	Portal portal = SPI_cursor_find(name);
	MemoryContext caller = CurrentMemoryContext;

	if (portal == NULL || portal->tupDesc == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_CURSOR),
				errmsg("cursor \"%s\" does not exist", name));
	create_memory(run);
	MemoryContextSwitchTo(run->memory);
	PortalRunFetch(portal, FETCH_FORWARD, FETCH_ALL, &run->receiver);
	SPI_cursor_close(portal);
	MemoryContextSwitchTo(caller);
	run_close(run);
}
