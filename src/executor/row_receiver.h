/*
 * row_receiver.h
 *	  The DestReceiver of a QueryRun.  Private to query_run.c.
 */
#ifndef PGBATIS_ROW_RECEIVER_H
#define PGBATIS_ROW_RECEIVER_H

#include "executor/run_state.h"

extern const DestReceiver row_receiver;

/* Frees the last chunk and folds the rows that were put by.  Returns whether more are wanted. */
extern bool receiver_resume(QueryRun *run);

#endif
