/*
 * batch_keys.h
 *	  The keys of one nested select, and what the forms of a batch know of running it for one key.
 */
#ifndef PGBATIS_BATCH_KEYS_H
#define PGBATIS_BATCH_KEYS_H

#include "executor/query_run.h"

/* What the planner takes an unknown array to hold. */
#define GENERIC_KEYS 10

typedef struct BatchKeys
{
	Call *call;
	Statement *statement;
	PreparedPlan *plan;
	const SqlCommand *command;
	List *parameters; /* a ParamListInfo for each key */
	List *results;	  /* where the rows of each go */
} BatchKeys;

/* Brings plan->per_key up to date, by planning for some of the keys. */
extern void batch_estimate_key(const BatchKeys *keys);

/* The most that a batch of so many keys may cost, in the planner's units. */
extern Cost batch_cost_limit(const BatchKeys *keys, int count);

/* Begins a run that routes its rows; the caller gives it a plan and a way to route them. */
extern void batch_begin_run(QueryRun *run, const BatchKeys *keys, ParamListInfo parameters,
							const char *form);

/* Executes it. */
extern void batch_execute(QueryRun *run);

#endif
