/*
 * any_batch.h
 *	  Runs a select for all keys at once, as "column = ANY(keys)", and gives each row to its keys.
 */
#ifndef PGBATIS_ANY_BATCH_H
#define PGBATIS_ANY_BATCH_H

#include "batch/batch_keys.h"

/* Returns false, having run nothing, if the select has no such form or that costs too much. */
extern bool any_batch_run(const BatchKeys *keys);

#endif
