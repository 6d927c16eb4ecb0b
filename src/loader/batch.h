/*
 * batch.h
 *	  Runs one select for many keys as one query.
 */
#ifndef PGBATIS_BATCH_H
#define PGBATIS_BATCH_H

#include "loader/result_loader.h"

/* ResultLoaders that have the statement and the plan of "model", and differ in their values. */
typedef struct Batch
{
	BoundSql model;
	List *loaders;
	List *parameters; /* a ParamListInfo for each */
} Batch;

/* Falls back to a query for each load where they cannot be run as one. */
extern void batch_run(Call *call, const Batch *batch);

#endif
