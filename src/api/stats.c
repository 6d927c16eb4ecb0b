/*
 * stats.c
 *	  The functions that show what statements have cost, in this connection or in all.
 */
#include "postgres.h"

#include "funcapi.h"
#include "utils/builtins.h"

#include "compat.h"
#include "monitor/server_stats.h"
#include "monitor/stats.h"

SQL_FUNCTION(pgbatis_stats);
SQL_FUNCTION(pgbatis_reset_stats);
SQL_FUNCTION(pgbatis_list_server_stats);
SQL_FUNCTION(pgbatis_reset_server_stats);

/* stats() is declared without the last two columns. */
static void
put_stats(FunctionCallInfo fcinfo, const StatementStats *stats)
{
	const ReturnSetInfo *set = (ReturnSetInfo *) fcinfo->resultinfo;
	Datum values[] = {CStringGetTextDatum(stats->id),
					  Int64GetDatum(stats->calls),
					  Int64GetDatum(stats->executions),
					  Int64GetDatum(stats->rows),
					  Int64GetDatum(stats->local_hits),
					  Int64GetDatum(stats->shared_hits),
					  Float8GetDatum(INSTR_TIME_GET_MILLISEC(stats->time)),
					  Int64GetDatum(stats->errors),
					  Float8GetDatum(stats->max_ms)};
	bool nulls[lengthof(values)] = {0};

	tuplestore_putvalues(set->setResult, set->setDesc, values, nulls);
}

Datum
pgbatis_stats(PG_FUNCTION_ARGS)
{
	ListCell *cell;

	InitMaterializedSRF(fcinfo, 0);
	foreach(cell, stats_all())
		if (((StatementStats *) lfirst(cell))->calls > 0)
			put_stats(fcinfo, lfirst(cell));
	return (Datum) 0;
}

Datum
pgbatis_reset_stats(PG_FUNCTION_ARGS)
{
	stats_reset();
	PG_RETURN_VOID();
}

Datum
pgbatis_list_server_stats(PG_FUNCTION_ARGS)
{
	ListCell *cell;

	InitMaterializedSRF(fcinfo, 0);
	stats_flush();
	foreach(cell, server_stats_all())
		put_stats(fcinfo, lfirst(cell));
	return (Datum) 0;
}

Datum
pgbatis_reset_server_stats(PG_FUNCTION_ARGS)
{
	stats_flush();
	server_stats_reset();
	PG_RETURN_VOID();
}
