/*
 * timeout.h
 *	  A statement's timeout attribute.
 */
#ifndef PGBATIS_TIMEOUT_H
#define PGBATIS_TIMEOUT_H

#include "mapper/model.h"

extern void timeout_run_timed(const Statement *statement, int nruns, void (*work)(void *arg),
							  void *arg);

/* Runs "work", and cancels it if it takes longer than "nruns" runs of the statement may. */
static inline void
timeout_run(const Statement *statement, int nruns, void (*work)(void *arg), void *arg)
{
	if (likely(statement->timeout == 0))
		work(arg);
	else
		timeout_run_timed(statement, nruns, work, arg);
}

#endif
