/*
 * sql_errors.h
 *	  Turns the errors that PostgreSQL found in a statement's variants into findings.
 */
#ifndef PGBATIS_SQL_ERRORS_H
#define PGBATIS_SQL_ERRORS_H

#include "analyze/coverage.h"
#include "check/findings.h"

/* Returns the Findings that say that a table does not exist, in the current memory context. */
extern List *check_sql(Findings *findings, const Coverage *coverage);

#endif
