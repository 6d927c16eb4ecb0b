/*
 * row_receiver.c
 *	  Takes rows from the executor, and folds, routes, collects or puts them by.
 */
#include "postgres.h"

#include "executor/tuptable.h"
#include "miscadmin.h"
#include "utils/datum.h"

#include "executor/result_keys.h"
#include "executor/resultmap_cache.h"
#include "executor/row_receiver.h"

static bool
rows_are_grouped(void *plan, const CompiledMap *root)
{
	return result_keys_are_grouped(plan, root);
}

static void
receive_columns(DestReceiver *receiver, int operation, TupleDesc descriptor)
{
	QueryRun *run = (QueryRun *) receiver;

	if (run->map != NULL && run->fold.resultset == NULL)
		fold_begin(&run->fold, resultmap_cache_get(run->call, run->map, run->plan, descriptor,
												   run->route ? run->plan->source->resultDesc->natts
															  : descriptor->natts));
	if (run->plan != NULL)
	{
		run->fold.are_grouped = rows_are_grouped;
		run->fold.are_grouped_arg = run->plan;
	}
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
	call_forget_results(run->call, run->mark);
}

/* Returns whether the executor is to go on, which it must if it has workers. */
static bool
pause_at(QueryRun *run, TupleTableSlot *slot)
{
	MemoryContext executor = MemoryContextSwitchTo(run->memory);
	bool has_workers = run->spool == NULL && run->query->estate->es_use_parallel_mode;

	if (run->held == NULL)
		run->held = MakeSingleTupleTableSlot(CreateTupleDescCopy(slot->tts_tupleDescriptor),
											 &TTSOpsVirtual);
	ExecCopySlot(run->held, slot);
	run->paused = true;
	if (has_workers)
	{
		run->spool = tuplestore_begin_heap(false, false, work_mem);
		run->spooled =
			MakeSingleTupleTableSlot(run->held->tts_tupleDescriptor, &TTSOpsMinimalTuple);
	}
	MemoryContextSwitchTo(executor);
	return has_workers;
}

/* Returns whether more rows are wanted now. */
static inline bool
fold_slot(QueryRun *run, TupleTableSlot *slot)
{
	FoldOutcome outcome = fold_row(&run->fold, slot);

	if (unlikely(outcome == FOLD_CHUNK_FULL))
	{
		if (run->flush == NULL)
			return pause_at(run, slot);
		run->flush(run->flush_arg);
		free_chunk(run);
		outcome = fold_row(&run->fold, slot);
	}

	/* A write must go on, whether its rows are wanted or not. */
	return outcome != FOLD_PAGE_COMPLETE ||
		   (run->plan != NULL && run->plan->info.command != CMD_SELECT);
}

static bool
receive_row(TupleTableSlot *slot, DestReceiver *receiver)
{
	QueryRun *run = (QueryRun *) receiver;

	run->rows++;
	if (unlikely(run->paused))
	{
		tuplestore_puttupleslot(run->spool, slot);
		return true;
	}
	slot_getallattrs(slot);
	if (unlikely(run->call->recorder != NULL))
		run->call->recorder->receive(run, slot);
	else if (run->route != NULL)
		for (const Route *route = run->route(run->router, slot); route != NULL; route = route->next)
		{
			run->fold.results = route->results;
			fold_row(&run->fold, slot);
		}
	else if (likely(run->map != NULL))
		return fold_slot(run, slot);
	else if (run->collects)
		collect_row(run, slot);
	return true;
}

bool
receiver_resume(QueryRun *run)
{
	bool wants_more;

	run->paused = false;
	free_chunk(run);
	wants_more = fold_slot(run, run->held);
	if (run->spool == NULL)
		return wants_more;
	while (wants_more && tuplestore_gettupleslot(run->spool, true, false, run->spooled))
	{
		CHECK_FOR_INTERRUPTS();
		slot_getallattrs(run->spooled);
		wants_more = fold_slot(run, run->spooled);
	}
	return false;
}

static void
ignore_event(DestReceiver *receiver)
{
}

/* To the executor and to SPI, DestNone would mean that nobody reads the rows. */
const DestReceiver row_receiver = {receive_row, receive_columns, ignore_event, ignore_event,
								   DestTuplestore};
