/*
 * rows.c
 *	  select_rows, through which the Java plugin gets the rows of a select and its nested selects.
 *
 * Where it cannot, it answers with the reason and leaves the transaction as it was, so that MyBatis
 * can run the select and give its own result or its own error.
 */
#include "postgres.h"

#include "api/arguments.h"
#include "executor/query_label.h"
#include "session/client_query.h"
#include "session/recording.h"
#include "util/subxact.h"

SQL_FUNCTION(pgbatis_select_rows);

typedef struct RowsWork
{
	FunctionCallInfo fcinfo;
	text *recording;
} RowsWork;

static void
record_rows(void *arg)
{
	RowsWork *work = arg;
	FunctionCallInfo fcinfo = work->fcinfo;
	const char *sql = argument_text(fcinfo, 1, "sql");
	int attempts = 0;
	Call *call;

	argument_require(fcinfo, 2, "parameters");
	argument_require(fcinfo, 3, "format");
	if (PG_GETARG_INT32(3) != RECORDING_FORMAT)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("format %d is not known to this version of pgbatis", PG_GETARG_INT32(3)));
	do
	{
		ParamListInfo parameters;

		call = argument_call(fcinfo, 0);

		/* Binding may analyse the SQL, and pg_stat_statements keeps the first text that it sees. */
		parameters =
			client_query_bind(label_add(sql, call->statement->id), PG_GETARG_HEAPTUPLEHEADER(2));
		work->recording = recording_make(call, sql, parameters);
	} while (!call_end_attempt(call, &attempts));
}

/* (statement, sql, parameters, format) */
Datum
pgbatis_select_rows(PG_FUNCTION_ARGS)
{
	RowsWork work = {fcinfo};
	const ErrorData *error = subxact_try(record_rows, &work, false);

	PG_RETURN_TEXT_P(error ? recording_refusal(error) : work.recording);
}
