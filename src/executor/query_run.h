/*
 * query_run.h
 *	  One execution of a plan, whose rows go straight to a fold.
 *
 * A SELECT that only reads is driven here, under the call's snapshot, and can be paused.  Any other
 * command goes through SPI and runs to its end.
 */
#ifndef PGBATIS_QUERY_RUN_H
#define PGBATIS_QUERY_RUN_H

#include "executor/run_state.h"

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
