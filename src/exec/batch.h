/*
 * batch.h
 *	  Runs one select for many keys as one query.
 */
#ifndef PGBATIS_BATCH_H
#define PGBATIS_BATCH_H

#include "exec/load.h"

/* Loads that have the statement and the plan of "model", and differ in their values. */
typedef struct Batch
{
	Bound model;
	List *loads;
	List *parameters; /* a ParamListInfo for each */
} Batch;

/* Falls back to a query for each load where they cannot be run as one. */
extern void batch_run(Call *call, const Batch *batch);

#endif
