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
	const char *sql;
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

extern void run_init(QueryRun *run, Call *call, Statement *statement, PreparedPlan *plan,
					 ParamListInfo parameters);
extern void run_fold_into(QueryRun *run, const ResultMap *map, Results *results);

/*
 * Has the run execute a plan of "source", which stands in for the select.  Returns false if the
 * select has been analysed again meanwhile.
 */
extern bool run_use_variant(QueryRun *run, CachedPlanSource *source);
extern void run_drop_plan(QueryRun *run);

/* A way to route: "routes" is the Route of every row. */
extern const Route *route_to_all(void *routes, const TupleTableSlot *row);

/* Runs until the end or a pause.  Going on from a pause frees the objects of the last chunk. */
extern void run_execute(QueryRun *run);

/* Ends a paused run early.  Does nothing to one that has ended. */
extern void run_close(QueryRun *run);

/* In place of run_execute, with no plan: takes all rows of an open cursor, and closes it. */
extern void run_cursor(QueryRun *run, const char *name);

#endif
