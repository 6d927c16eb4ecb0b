/*
 * arguments.h
 *	  Unpacks the arguments that several SQL functions share.
 */
#ifndef PGBATIS_ARGUMENTS_H
#define PGBATIS_ARGUMENTS_H

#include "fmgr.h"

#include "compat.h"
#include "executor/call.h"
#include "resultset/fold.h"

/* Raises an error that gives the name if the argument is null. */
extern void argument_require(FunctionCallInfo fcinfo, int position, const char *name);
extern char *argument_text(FunctionCallInfo fcinfo, int position, const char *name);

/* Returns NULL for null. */
extern char *argument_optional_text(FunctionCallInfo fcinfo, int position);

/* Begins a call of the statement that the argument names. */
extern Call *argument_call(FunctionCallInfo fcinfo, int position);

/* The work of a function that reads.  Its result is in the memory of the call's caller. */
typedef Datum (*Attempt)(FunctionCallInfo fcinfo, Call *call);

/* Makes a call of the statement, which may be NULL, again and again until its result stands. */
extern Datum call_with_retries(FunctionCallInfo fcinfo, const char *statement, Attempt attempt);

/* A jsonb; SQL NULL is JSON null. */
extern Value *argument_value(FunctionCallInfo fcinfo, int position);

/* What the call's statement makes of the JSON that its caller gave. */
extern Value *call_parameter(Call *call, Value *given);

/* The same for an argument. */
extern Value *argument_parameter(FunctionCallInfo fcinfo, int position, Call *call);

/* From a copy, for a call that may outlast the argument. */
extern Value *argument_lasting_parameter(FunctionCallInfo fcinfo, int position, Call *call);

/* A text[], of which NULL has none.  An error for a null in it speaks of "element". */
extern List *argument_texts(FunctionCallInfo fcinfo, int position, const char *element);
extern List *argument_paths(FunctionCallInfo fcinfo, int position);

/* skip, and take after it. */
extern Paging argument_page(FunctionCallInfo fcinfo, int position);

/* A copy of the jsonb in the memory of the call's caller. */
extern Datum result_jsonb(const Call *call, const Jsonb *jsonb);

/* The row that the function's OUT parameters make, in the current memory context. */
extern Datum result_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls);

#endif
