/*
 * estimate.h
 *	  Tells that a result is too large without writing it.
 */
#ifndef PGBATIS_ESTIMATE_H
#define PGBATIS_ESTIMATE_H

#include "emit/view.h"

/* A number of bytes that a whole result has at least, as json or jsonb, found in "budget" steps. */
extern Size estimate_least_size(const Content *result, int64 budget);

#endif
