/*
 * sql_errors.h
 *	  Turns the errors that PostgreSQL found in a statement's variants into findings.
 */
#ifndef PGBATIS_SQL_ERRORS_H
#define PGBATIS_SQL_ERRORS_H

#include "analyze/coverage.h"
#include "check/findings.h"
#include "check/library_index.h"

extern void check_sql(Findings *findings, LibraryIndex *index, const Coverage *coverage);

#endif
