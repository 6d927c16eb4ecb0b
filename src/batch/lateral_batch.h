/*
 * lateral_batch.h
 *	  Runs a select once for each key, inside one query.
 */
#ifndef PGBATIS_LATERAL_BATCH_H
#define PGBATIS_LATERAL_BATCH_H

#include "batch/batch_keys.h"

/* Returns false, having run nothing, if that would mean something else or cost too much. */
extern bool lateral_batch_run(const BatchKeys *keys);

#endif
