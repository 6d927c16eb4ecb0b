/*
 * sql_errors.h
 *	  Reports what the variants of a statement have shown about its SQL.
 */
#ifndef PGBATIS_SQL_ERRORS_H
#define PGBATIS_SQL_ERRORS_H

#include "analyze/coverage.h"
#include "check/findings.h"

/* Returns the Findings that say that a table does not exist, in the current memory context. */
extern List *verdict_report(Report *report, const Survey *survey);

#endif
