/*
 * query_run.h
 *	  One execution of a plan, whose rows go straight to a fold.
 *
 * A SELECT that only reads is driven here, under the call's snapshot, and can be paused.  Any other
 * command goes through SPI and runs to its end.
 */
#ifndef PGBATIS_QUERY_RUN_H
#define PGBATIS_QUERY_RUN_H

#include "executor/execdesc.h"

#include "executor/plan_cache.h"
#include "resultset/fold.h"

typedef struct QueryRun
{
	DestReceiver receiver;
	Call *call;
	Statement *statement;
	PreparedPlan *plan;
	ParamListInfo parameters;

	/* Rows are folded if there is a map, or else collected if that is asked for, or else dropped.
	 */
	const ResultMap *map;
	Fold fold;
	bool collects;
	List *collected; /* of Value *[], in the context that run_init was called in */
	TupleDesc collected_columns;

	/* In a batch, the last column of a row is the position of its Results here. */
	Results **batch;
	PreparedPlan *batched_plan;

	/* When the fold has a full chunk, this takes its results.  Without it the run pauses. */
	void (*flush)(void *arg);
	void *flush_arg;

	bool paused;
	uint64 rows;	  /* received */
	uint64 processed; /* as the command's tag counts them */

	/* The rest is private. */
	MemoryContext caller;
	MemoryContext memory;
	CachedPlan *cached;
	QueryDesc *query;
	TupleTableSlot *held; /* the row that did not fit the chunk */
	ArenaMark mark;
	bool page_complete;
} QueryRun;

extern void run_init(QueryRun *run, Call *call, Statement *statement, PreparedPlan *plan,
					 ParamListInfo parameters);
extern void run_fold_into(QueryRun *run, const ResultMap *map, Results *results);

/* Runs until the end or a pause.  Going on from a pause frees the objects of the last chunk.
 */
extern void run_execute(QueryRun *run);

/* Ends a paused run early.  Does nothing to one that has ended. */
extern void run_close(QueryRun *run);

/* In place of run_execute, with no plan: takes all rows of an open cursor, and closes it. */
extern void run_cursor(QueryRun *run, const char *name);

#endif
