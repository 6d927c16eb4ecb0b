/*
 * cursor.c
 *	  The functions that return a row for each result.
 *
 * Results are handed over at once, in a tuplestore, if they are complete after one go or if the
 * caller would only collect them, as FROM does.  Otherwise the paused query stays open, and is read
 * a row at a time as the caller asks.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "executor/executor.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/typcache.h"

#include "api/arguments.h"
#include "emit/composite.h"
#include "session/selection.h"

SQL_FUNCTION(pgbatis_select_cursor);
SQL_FUNCTION(pgbatis_select_as);

/* It is in its call's scratch memory, and in fn_extra while its query is paused. */
typedef struct Cursor
{
	Selection selection;
	Writer writer;
	Oid type;
	CompositeWriter *composite; /* or NULL for jsonb */
	FmgrInfo *function;
} Cursor;

/* Returns false at the end.  The row is in "memory". */
static bool
next_row(Cursor *cursor, MemoryContext memory, NullableDatum *row)
{
	GraphObject *result = selection_next(&cursor->selection);
	MemoryContext caller;
	Content content;

	if (result == NULL)
		return false;
	view_result(&cursor->writer.view, result, cursor->selection.expansion, &content);
	caller = MemoryContextSwitchTo(memory);
	row->isnull = false;
	snapshot_enter(&cursor->selection.call->snapshot);
	row->value = cursor->composite ? emit_composite(cursor->composite, &content, &row->isnull)
								   : emit_jsonb(&cursor->writer, &content, memory);
	snapshot_leave();
	MemoryContextSwitchTo(caller);
	return true;
}

static TupleDesc
row_descriptor(Oid type)
{
	TupleDesc descriptor;

	if (type_is_rowtype(type))
		return lookup_rowtype_tupdesc_copy(getBaseType(type), -1);
	descriptor = CreateTemplateTupleDesc(1);
	TupleDescInitEntry(descriptor, 1, "result", type, -1, 0);
	return descriptor;
}

static void
store_row(ReturnSetInfo *set, bool is_composite, NullableDatum row)
{
	int natts = set->setDesc->natts;

	if (!is_composite)
		tuplestore_putvalues(set->setResult, set->setDesc, &row.value, &row.isnull);
	else if (row.isnull)
		tuplestore_putvalues(set->setResult, set->setDesc, palloc0(natts * sizeof(Datum)),
							 memset(palloc(natts), true, natts));
	else
	{
		HeapTupleHeader header = DatumGetHeapTupleHeader(row.value);
		HeapTupleData tuple = {.t_len = HeapTupleHeaderGetDatumLength(header), .t_data = header};

		tuplestore_puttuple(set->setResult, &tuple);
	}
}

/* Returns false, with nothing stored, if the call must be made again. */
static bool
return_all(Cursor *cursor, ReturnSetInfo *set, int *attempts)
{
	Call *call = cursor->selection.call;
	MemoryContext row_memory =
		AllocSetContextCreate(call->caller, "pgbatis result", ALLOCSET_DEFAULT_SIZES);
	bool is_composite = type_is_rowtype(cursor->type);
	NullableDatum row;

	MemoryContextSwitchTo(set->econtext->ecxt_per_query_memory);
	set->returnMode = SFRM_Materialize;
	set->setDesc = row_descriptor(cursor->type);
	set->setResult =
		tuplestore_begin_heap(set->allowedModes & SFRM_Materialize_Random, false, work_mem);
	MemoryContextSwitchTo(call->scratch);

	while (next_row(cursor, row_memory, &row))
	{
		MemoryContextSwitchTo(row_memory);
		store_row(set, is_composite, row);
		MemoryContextSwitchTo(call->scratch);
		MemoryContextReset(row_memory);
	}
	MemoryContextDelete(row_memory);
	if (call_end_attempt(call, attempts))
		return true;
	tuplestore_end(set->setResult);
	set->setResult = NULL;
	set->setDesc = NULL;
	set->returnMode = SFRM_ValuePerCall;
	return false;
}

/* The executor calls this if it stops reading early, but not after an error. */
static void
abandon_cursor(Datum arg)
{
	Cursor *cursor = (Cursor *) DatumGetPointer(arg);
	Call *call = cursor->selection.call;

	cursor->function->fn_extra = NULL;
	call_resume(call);
	selection_close(&cursor->selection);
	call_end(call);
}

static Datum
return_next(Cursor *cursor, FunctionCallInfo fcinfo)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	Call *call = cursor->selection.call;
	NullableDatum row = {.isnull = true};

	if (next_row(cursor, call->caller, &row))
	{
		set->isDone = ExprMultipleResult;
		call_leave(call);
	}
	else
	{
		set->isDone = ExprEndResult;
		UnregisterExprContextCallback(set->econtext, abandon_cursor, PointerGetDatum(cursor));
		fcinfo->flinfo->fn_extra = NULL;
		call_end(call);
	}
	fcinfo->isnull = row.isnull;
	return row.value;
}

/* The call's memory must outlast this entry, in case the query pauses. */
static Cursor *
open_cursor(FunctionCallInfo fcinfo, int statement_position, Oid type)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	const char *name = argument_text(fcinfo, statement_position, "statement");
	MemoryContext caller;
	Cursor *cursor;
	Call *call;

	if (set == NULL || !IsA(set, ReturnSetInfo) || !(set->allowedModes & SFRM_Materialize))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("set-valued function called in context that cannot accept a set"));
	caller = MemoryContextSwitchTo(set->econtext->ecxt_per_query_memory);
	call = call_begin(name);
	call->caller = caller;
	call_follow_volatility(call, fcinfo->flinfo->fn_oid);

	cursor = palloc0(sizeof(Cursor));
	cursor->type = type;
	cursor->function = fcinfo->flinfo;
	selection_init(&cursor->selection, call);
	cursor->selection.page = argument_page(fcinfo, 3);
	cursor->selection.streams = true;
	cursor->selection.is_awaited = (set->allowedModes & SFRM_ValuePerCall) != 0 &&
								   (set->allowedModes & SFRM_Materialize_Preferred) == 0;
	writer_init(&cursor->writer, call->scratch, call->memory);
	cursor->writer.quotes_big_numbers = call->statement->big_numbers_as_strings;
	return cursor;
}

/* Returns false if the call must be made again. */
static bool
start_cursor(Cursor *cursor, FunctionCallInfo fcinfo, int params_position, int *attempts,
			 Datum *row)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	Selection *selection = &cursor->selection;
	Call *call = selection->call;
	Value *given = PG_ARGISNULL(params_position)
					   ? value_null()
					   : value_from_jsonb(PG_GETARG_JSONB_P_COPY(params_position));

	*row = (Datum) 0;
	selection_bind(selection, call_parameter(call, given));
	selection_run(selection);
	if (!selection_is_paused(selection) || !selection->is_awaited)
		return return_all(cursor, set, attempts);
	if (snapshot_needs_restart(&call->snapshot))
	{
		selection_close(selection);
		return call_end_attempt(call, attempts);
	}

	snapshot_note_delivery(&call->snapshot);
	fcinfo->flinfo->fn_extra = cursor;
	RegisterExprContextCallback(set->econtext, abandon_cursor, PointerGetDatum(cursor));
	*row = return_next(cursor, fcinfo);
	return true;
}

static Datum
resume_cursor(FunctionCallInfo fcinfo)
{
	Cursor *cursor = fcinfo->flinfo->fn_extra;

	call_resume(cursor->selection.call);
	return return_next(cursor, fcinfo);
}

/* (statement, params, expand, skip, take) */
Datum
pgbatis_select_cursor(PG_FUNCTION_ARGS)
{
	Cursor *cursor;
	int attempts = 0;
	Datum row;

	if (fcinfo->flinfo->fn_extra != NULL)
		return resume_cursor(fcinfo);
	do
	{
		cursor = open_cursor(fcinfo, 0, JSONBOID);
		cursor->selection.expansion = expansion_from_paths(argument_paths(fcinfo, 2));
	} while (!start_cursor(cursor, fcinfo, 1, &attempts, &row));
	return row;
}

/* (template, statement, params, skip, take) */
Datum
pgbatis_select_as(PG_FUNCTION_ARGS)
{
	Cursor *cursor;
	int attempts = 0;
	Datum row;

	if (fcinfo->flinfo->fn_extra != NULL)
		return resume_cursor(fcinfo);
	do
	{
		cursor = open_cursor(fcinfo, 1, get_fn_expr_argtype(fcinfo->flinfo, 0));
		cursor->composite = composite_writer_create(&cursor->writer, cursor->type);
		cursor->selection.expansion = composite_expansion(cursor->composite);
	} while (!start_cursor(cursor, fcinfo, 2, &attempts, &row));
	return row;
}
