/*
 * stats.h
 *	  What each statement has cost in this connection.  The counts outlive reloads.
 */
#ifndef PGBATIS_STATS_H
#define PGBATIS_STATS_H

#include "portability/instr_time.h"

#include "mapper/model.h"

typedef struct StatementStats
{
	const char *id;
	int64 calls;
	int64 executions;
	int64 rows;
	int64 local_hits;
	int64 shared_hits;
	instr_time time;
} StatementStats;

extern StatementStats *stats_attach(Statement *statement);

static inline StatementStats *
stats_of(Statement *statement)
{
	return statement->stats ? statement->stats : stats_attach(statement);
}

extern void stats_add_time(Statement *statement, instr_time since);

/* In the order of first use.  Those without calls have not been used since the last reset. */
extern List *stats_all(void);
extern void stats_reset(void);

#endif
