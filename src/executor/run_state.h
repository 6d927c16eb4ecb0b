/*
 * run_state.h
 *	  The state of one execution of a plan.  query_run.h has the functions.
 */
#ifndef PGBATIS_RUN_STATE_H
#define PGBATIS_RUN_STATE_H

#include "executor/execdesc.h"
#include "utils/tuplestore.h"

#include "executor/plan_variants.h"
#include "resultset/fold.h"

/* The keys of a batch that a row belongs to. */
typedef struct Route
{
	Results *results;
	struct Route *next;
} Route;

typedef struct QueryRun
{
	DestReceiver receiver;
	Call *call;
	Statement *statement;
	PreparedPlan *plan;
	ParamListInfo parameters; /* NULL if there are none */
	PlanGoal goal;

	/* Rows are folded if there is a map, else collected if that is asked for, else dropped. */
	const ResultMap *map;
	Fold fold;
	bool collects;
	List *collected; /* of Value *[], in the context that run_init was called in */
	TupleDesc collected_columns;

	/* In a batch, a row has further columns by which it is routed.  It may belong to no key. */
	const Route *(*route)(void *router, const TupleTableSlot *row);
	void *router;

	const char *form; /* names a query that stands in for the select, or NULL */
	bool is_silent;	  /* it is not logged, counted or observed */

	/* When the fold has a full chunk, this takes its results.  Without it the run pauses. */
	void (*flush)(void *arg);
	void *flush_arg;

	bool paused;
	uint64 rows;	  /* received */
	uint64 processed; /* as the command's tag counts them */

	/* The rest is private to this folder. */
	const char *sql; /* with its label */
	uint64 rows_counted;
	MemoryContext caller;
	MemoryContext memory;
	ResourceOwner owner;
	CachedPlan *cached;
	QueryDesc *query;
	TupleTableSlot *held;	/* the row that did not fit the chunk */
	Tuplestorestate *spool; /* the rows after it, from workers that cannot wait */
	TupleTableSlot *spooled;
	ArenaMark mark;
} QueryRun;

#endif
