/*
 * query_run.c
 *	  Starts, continues and ends the execution of a plan.
 */
#include "postgres.h"

#include "executor/executor.h"
#include "tcop/pquery.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

#include "cache/environment.h"
#include "executor/query_label.h"
#include "executor/query_run.h"
#include "executor/row_receiver.h"
#include "monitor/log.h"
#include "monitor/stats.h"

void
run_init(QueryRun *run, Call *call, Statement *statement, PreparedPlan *plan,
		 ParamListInfo parameters)
{
	/* The server never passes an empty list, and some extensions rely on that. */
	*run = (QueryRun){.receiver = row_receiver,
					  .call = call,
					  .statement = statement,
					  .plan = plan,
					  .parameters = parameters && parameters->numParams > 0 ? parameters : NULL,
					  .goal.serial = statement->has_handlers,
					  .sql = plan ? plan->source->query_string : NULL,
					  .caller = CurrentMemoryContext,
					  .owner = CurrentResourceOwner};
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

bool
run_use_variant(QueryRun *run, CachedPlanSource *source)
{
	if (run->plan->prunes)
		source->cursor_options |= CURSOR_OPT_CUSTOM_PLAN;
	run->cached = GetCachedPlan(source, run->parameters, run->owner, NULL);
	run->sql = source->query_string;
	if (!plan_is_intact(run->plan))
		run_drop_plan(run);
	return run->cached != NULL;
}

void
run_drop_plan(QueryRun *run)
{
	ReleaseCachedPlan(run->cached, run->owner);
	run->cached = NULL;
}

const Route *
route_to_all(void *routes, const TupleTableSlot *row)
{
	return routes;
}

static void
check_may_write(const QueryRun *run)
{
	if (run->call->read_only)
		ereport(ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
				errmsg("statement \"%s\" writes or locks rows, so it cannot be loaded lazily",
					   run->statement->id),
				errdetail("A lazy reference only ever runs a read-only <select>."));
	if (!snapshot_allows_writing(&run->call->snapshot))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("statement \"%s\" writes or locks rows, so a STABLE function cannot run it",
					   run->statement->id),
				errhint("If the function was generated, generate it again."));
}

static void
start_query(QueryRun *run)
{
	Call *call = run->call;
	const QueryInfo *info = &run->plan->info;
	PlannedStmt *planned;

	/* As in SPI, the locks come first and then the snapshot. */
	if (run->cached == NULL)
		run->cached = plan_for_goal(run->plan, run->parameters, run->goal, &run->sql);
	planned = planned_statement(run->cached);
	if (!plan_is_intact(run->plan))
	{
		call->dependencies.repeatable = false;
		info = plan_current_info(run->plan);
	}
	if (info->is_volatile || !info->read_only)
		snapshot_note_effects(&call->snapshot);

	PushActiveSnapshot(snapshot_for_query(&call->snapshot, planned->relationOids));
	run->query =
		CreateQueryDesc(planned, run->sql, GetActiveSnapshot(), InvalidSnapshot, &run->receiver,
						run->parameters, NULL, call->observe ? INSTRUMENT_TIMER : 0);
	ExecutorStart(run->query, 0);
	PopActiveSnapshot();
	dependencies_add_query(&call->dependencies, run->statement, info, run->query);
}

/* A count keeps a plan from using its workers, but lets it be run again. */
static void
continue_query(QueryRun *run)
{
	bool may_pause = run->fold.chunk_size != SIZE_MAX && run->flush == NULL;
	bool uses_workers = run->query->plannedstmt->parallelModeNeeded && !run->goal.serial;

	PushActiveSnapshot(run->query->snapshot);
	executor_run(run->query, !uses_workers && (may_pause || run->goal.serial) ? PG_INT64_MAX : 0);
	PopActiveSnapshot();
	snapshot_after_query(&run->call->snapshot);
}

static void
run_through_spi(QueryRun *run)
{
	SPIExecuteOptions options = {.params = run->parameters, .dest = &run->receiver};
	int status;

	snapshot_note_effects(&run->call->snapshot);
	run->call->dependencies.repeatable = false;
	if (run->call->observe != NULL)
		run->call->observe(run);
	SPI_connect();
	status = SPI_execute_plan_extended(run->plan->spi, &options);
	if (status < 0)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("command cannot run inside a function: %s", SPI_result_code_string(status)));
	run->processed = SPI_processed;
	SPI_finish();
}

/* The executor's memory is work_mem's business, so it is not under the call's. */
static void
enter_memory(QueryRun *run)
{
	run->memory = AllocSetContextCreate(MemoryContextGetParent(run->call->memory), "pgbatis query",
										ALLOCSET_DEFAULT_SIZES);
	run->mark = arena_mark(&run->call->graph.arena);
	MemoryContextSwitchTo(run->memory);
}

/* A paused run may never be closed, so its rows are counted as it goes. */
static void
count_rows(QueryRun *run, uint64 count)
{
	stats_of(run->statement)->rows += (int64) (count - run->rows_counted);
	run->rows_counted = count;
}

static void
report_end(QueryRun *run)
{
	bool wrote = run->plan->info.command != CMD_SELECT && run->rows == 0;
	uint64 count = wrote ? run->processed : run->rows;

	count_rows(run, count);
	if (log_is_on())
		log_count(run->call->level, run->statement, wrote ? "Updates" : "Total", count);
}

static void
end_query(QueryRun *run)
{
	ExecutorFinish(run->query);
	if (run->call->observe != NULL && !run->is_silent)
		run->call->observe(run);
	ExecutorEnd(run->query);
	FreeQueryDesc(run->query);
	run_drop_plan(run);
	if (run->spool != NULL)
		tuplestore_end(run->spool);
}

void
run_close(QueryRun *run)
{
	if (run->memory == NULL)
		return;
	if (run->query != NULL)
		end_query(run);
	fold_end(&run->fold);
	MemoryContextDelete(run->memory);
	run->memory = NULL;
	run->paused = false;
	if (run->plan == NULL)
		return;
	plan_count_run(run->plan);
	if (!run->is_silent)
		report_end(run);
	if (run->plan->info.is_volatile || !run->plan->info.read_only)
		run->call->environment = environment_current();
}

static void
begin_run(QueryRun *run)
{
	bool read_only = run->plan->info.read_only;

	if (!read_only)
		check_may_write(run);
	if (log_is_on() && !run->is_silent)
		log_query(run->call->level, run->statement, label_remove(run->sql), run->form,
				  run->parameters);
	enter_memory(run);
	if (read_only)
		start_query(run);
	stats_of(run->statement)->executions += !run->is_silent;
	if (read_only)
		continue_query(run);
	else
		run_through_spi(run);
}

void
run_execute(QueryRun *run)
{
	MemoryContext caller = CurrentMemoryContext;

	call_blame(run->call, run->statement);
	if (!run->paused)
		begin_run(run);
	else
	{
		MemoryContextSwitchTo(run->memory);
		if (receiver_resume(run))
		{
			snapshot_resume_query(&run->call->snapshot);
			continue_query(run);
		}
	}
	MemoryContextSwitchTo(caller);
	if (run->paused)
		count_rows(run, run->rows);
	else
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
	enter_memory(run);
	PortalRunFetch(portal, FETCH_FORWARD, FETCH_ALL, &run->receiver);
	SPI_cursor_close(portal);
	MemoryContextSwitchTo(caller);
	run_close(run);
}
