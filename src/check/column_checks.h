/*
 * column_checks.h
 *	  Checks a statement's result maps against the columns that its query returns.
 */
#ifndef PGBATIS_COLUMN_CHECKS_H
#define PGBATIS_COLUMN_CHECKS_H

#include "analyze/coverage.h"
#include "check/findings.h"

extern void check_result_columns(Findings *findings, const Coverage *coverage);

#endif
