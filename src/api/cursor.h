/*
 * cursor.h
 *	  Returns the results of a call as the rows of a set-returning function.
 */
#ifndef PGBATIS_CURSOR_H
#define PGBATIS_CURSOR_H

#include "fmgr.h"

#include "executor/call.h"
#include "resultset/fold.h"

typedef struct CursorRequest
{
	Value *parameter; /* in the call's memory */
	Paging page;
	List *expand;  /* paths, for jsonb */
	Oid type;	   /* of the rows; InvalidOid for the jsonb of each result */
	bool is_exact; /* what the type has no room for is an error */

	/* If set, all results are made at once, and then this is called. */
	void (*finish)(Call *call, Value *parameter);
} CursorRequest;

/* If so, the function must return what cursor_resume does, and do nothing else. */
static inline bool
cursor_is_paused(FunctionCallInfo fcinfo)
{
	return fcinfo->flinfo->fn_extra != NULL;
}

extern Datum cursor_resume(FunctionCallInfo fcinfo);

/* call_begin, in memory that outlasts this entry into the function. */
extern Call *cursor_begin_call(FunctionCallInfo fcinfo, const char *statement);

/*
 * Runs the call and sets what the function is to return.  Like call_end_attempt, it returns false
 * if the call must be made again.
 */
extern bool cursor_start(FunctionCallInfo fcinfo, Call *call, const CursorRequest *request,
						 int *attempts, Datum *row);

/* The same for jsonb, by way of one document, which is what the shared cache holds. */
extern bool cursor_from_document(FunctionCallInfo fcinfo, Call *call, const CursorRequest *request,
								 int *attempts);

#endif
