/*
 * plan_text.h
 *	  Prints the very plans that a call runs, as EXPLAIN would.
 *
 * Each function returns lines with a newline after each, in the current memory context.
 */
#ifndef PGBATIS_PLAN_TEXT_H
#define PGBATIS_PLAN_TEXT_H

#include "executor/query_run.h"

/* For a run that has not begun, and is not to.  Its command may be of any kind. */
extern char *plan_text_estimated(QueryRun *run);

/* For a select that has run under an observer, and has not been closed. */
extern char *plan_text_actual(const QueryRun *run);

#endif
