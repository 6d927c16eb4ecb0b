/*
 * stats.c
 *	  Counters for each statement, kept for the life of the connection.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "monitor/stats.h"

static Table *by_id;
static List *all;

StatementStats *
stats_attach(Statement *statement)
{
	MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);
	StatementStats *stats;

	if (by_id == NULL)
		by_id = table_new(TopMemoryContext);
	stats = table_get_name(by_id, statement->id);
	if (stats == NULL)
	{
		stats = palloc0(sizeof(StatementStats));
		stats->id = pstrdup(statement->id);
		all = lappend(all, stats);
		table_put_name(by_id, stats->id, stats);
	}
	MemoryContextSwitchTo(caller);
	statement->stats = stats;
	return stats;
}

void
stats_add_time(Statement *statement, instr_time since)
{
	instr_time now;

	INSTR_TIME_SET_CURRENT(now);
	INSTR_TIME_ACCUM_DIFF(stats_of(statement)->time, now, since);
}

List *
stats_all(void)
{
	return all;
}

void
stats_reset(void)
{
	ListCell *cell;

	foreach(cell, all)
	{
		StatementStats *stats = lfirst(cell);

		*stats = (StatementStats){.id = stats->id};
	}
}
