/*
 * counts.h
 *	  What is counted for a statement, in one connection or in all.
 */
#ifndef PGBATIS_COUNTS_H
#define PGBATIS_COUNTS_H

#include "portability/instr_time.h"

typedef struct StatementStats
{
	const char *id; /* NULL in shared memory */
	int64 calls;
	int64 executions;
	int64 rows;
	int64 local_hits;
	int64 shared_hits;
	int64 errors;
	instr_time time;
	double max_ms;
} StatementStats;

static inline void
counts_add(StatementStats *sum, const StatementStats *more)
{
	sum->calls += more->calls;
	sum->executions += more->executions;
	sum->rows += more->rows;
	sum->local_hits += more->local_hits;
	sum->shared_hits += more->shared_hits;
	sum->errors += more->errors;
	INSTR_TIME_ADD(sum->time, more->time);
	sum->max_ms = Max(sum->max_ms, more->max_ms);
}

#endif
