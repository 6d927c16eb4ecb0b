/*
 * cursor.c
 *	  The functions that return a row for each result.
 *
 * Results are handed over at once, in a tuplestore, if they are complete after one go or if the
 * caller would only collect them, as FROM does.  Otherwise the paused query stays open, and is read
 * a row at a time as the caller asks.
 */
#include "postgres.h"

#include "catalog/pg_proc.h"
#include "catalog/pg_type_d.h"
#include "executor/executor.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/typcache.h"

#include "api/arguments.h"
#include "api/cursor.h"
#include "api/row_layout.h"
#include "emit/composite.h"
#include "session/document.h"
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
	List *layouts;				/* that it fills */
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
	row_layouts_check(cursor->layouts);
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

static void
begin_rows(ReturnSetInfo *set, Oid type)
{
	MemoryContext caller = MemoryContextSwitchTo(set->econtext->ecxt_per_query_memory);

	set->returnMode = SFRM_Materialize;
	set->setDesc = row_descriptor(type);
	set->setResult =
		tuplestore_begin_heap(set->allowedModes & SFRM_Materialize_Random, false, work_mem);
	MemoryContextSwitchTo(caller);
}

/* Returns false, with nothing stored, if the call must be made again. */
static bool
end_rows(ReturnSetInfo *set, Call *call, int *attempts)
{
	if (call_end_attempt(call, attempts))
		return true;
	tuplestore_end(set->setResult);
	set->setResult = NULL;
	set->setDesc = NULL;
	set->returnMode = SFRM_ValuePerCall;
	return false;
}

static bool
return_all(Cursor *cursor, const CursorRequest *request, ReturnSetInfo *set, int *attempts)
{
	Call *call = cursor->selection.call;
	MemoryContext row_memory =
		AllocSetContextCreate(call->caller, "pgbatis result", ALLOCSET_DEFAULT_SIZES);
	bool is_composite = type_is_rowtype(cursor->type);
	NullableDatum row;

	begin_rows(set, cursor->type);
	while (next_row(cursor, row_memory, &row))
	{
		MemoryContextSwitchTo(row_memory);
		store_row(set, is_composite, row);
		MemoryContextSwitchTo(call->scratch);
		MemoryContextReset(row_memory);
	}
	MemoryContextDelete(row_memory);
	if (request->finish != NULL)
		request->finish(call, request->parameter);
	row_layouts_check(cursor->layouts);
	return end_rows(set, call, attempts);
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

Call *
cursor_begin_call(FunctionCallInfo fcinfo, const char *statement)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;

	/* Asked first: beginning a call takes in others' DDL, which may have dropped the function. */
	bool is_volatile = func_volatile(fcinfo->flinfo->fn_oid) == PROVOLATILE_VOLATILE;
	MemoryContext caller;
	Call *call;

	if (set == NULL || !IsA(set, ReturnSetInfo) || !(set->allowedModes & SFRM_Materialize))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("set-valued function called in context that cannot accept a set"));
	caller = MemoryContextSwitchTo(set->econtext->ecxt_per_query_memory);
	call = call_begin(statement);
	call->caller = caller;
	if (!is_volatile)
		snapshot_use_callers(&call->snapshot);
	return call;
}

static Cursor *
open_cursor(FunctionCallInfo fcinfo, Call *call, const CursorRequest *request)
{
	const ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	Cursor *cursor = palloc0(sizeof(Cursor));

	cursor->type = OidIsValid(request->type) ? request->type : JSONBOID;
	cursor->function = fcinfo->flinfo;
	selection_init(&cursor->selection, call);
	cursor->selection.page = request->page;
	cursor->selection.streams = true;
	cursor->selection.is_awaited = request->finish == NULL &&
								   (set->allowedModes & SFRM_ValuePerCall) != 0 &&
								   (set->allowedModes & SFRM_Materialize_Preferred) == 0;
	writer_init(&cursor->writer, call->scratch, call->memory);
	cursor->writer.quotes_big_numbers = call->statement->big_numbers_as_strings;
	if (OidIsValid(request->type))
	{
		cursor->layouts = row_layouts_of(request->type);
		cursor->composite = composite_writer_create(&cursor->writer, request->type);
	}
	if (cursor->composite != NULL && request->is_exact)
		composite_writer_make_exact(cursor->composite);
	cursor->selection.expansion = cursor->composite ? composite_expansion(cursor->composite)
													: expansion_from_paths(request->expand);
	return cursor;
}

bool
cursor_start(FunctionCallInfo fcinfo, Call *call, const CursorRequest *request, int *attempts,
			 Datum *row)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	Cursor *cursor = open_cursor(fcinfo, call, request);
	Selection *selection = &cursor->selection;

	*row = (Datum) 0;
	selection_bind(selection, request->parameter);
	selection_run(selection);
	if (!selection_is_paused(selection) || !selection->is_awaited)
		return return_all(cursor, request, set, attempts);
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

bool
cursor_from_document(FunctionCallInfo fcinfo, Call *call, const CursorRequest *request,
					 int *attempts)
{
	ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	DocumentOptions options = {DOCUMENT_LIST, request->page, request->expand};
	Jsonb *list =
		DatumGetJsonbP(document_select(call, request->parameter, &options, call->scratch).value);
	JsonbIterator *iterator = JsonbIteratorInit(&list->root);
	JsonbIteratorToken token;
	JsonbValue element;

	begin_rows(set, JSONBOID);
	while ((token = JsonbIteratorNext(&iterator, &element, true)) != WJB_DONE)
	{
		Jsonb *result = token == WJB_ELEM ? JsonbValueToJsonb(&element) : NULL;

		CHECK_FOR_INTERRUPTS();
		if (result == NULL)
			continue;
		store_row(set, false, (NullableDatum){JsonbPGetDatum(result)});
		pfree(result);
	}
	return end_rows(set, call, attempts);
}

Datum
cursor_resume(FunctionCallInfo fcinfo)
{
	Cursor *cursor = fcinfo->flinfo->fn_extra;

	call_resume(cursor->selection.call);
	return return_next(cursor, fcinfo);
}

/* (statement, params, expand, skip, take), or with a type (template, statement, params, ...) */
static Datum
select_rows(FunctionCallInfo fcinfo, bool has_type)
{
	int first = has_type;
	CursorRequest request = {0};
	int attempts = 0;
	Call *call;
	Datum row;

	if (cursor_is_paused(fcinfo))
		return cursor_resume(fcinfo);
	do
	{
		call = cursor_begin_call(fcinfo, argument_text(fcinfo, first, "statement"));
		request.page = argument_page(fcinfo, 3);
		if (has_type)
			request.type = get_fn_expr_argtype(fcinfo->flinfo, 0);
		else
			request.expand = argument_paths(fcinfo, 2);
		request.parameter = argument_lasting_parameter(fcinfo, first + 1, call);
	} while (!cursor_start(fcinfo, call, &request, &attempts, &row));
	return row;
}

Datum
pgbatis_select_cursor(PG_FUNCTION_ARGS)
{
	return select_rows(fcinfo, false);
}

Datum
pgbatis_select_as(PG_FUNCTION_ARGS)
{
	return select_rows(fcinfo, true);
}
