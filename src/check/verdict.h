/*
 * verdict.h
 *	  Reports what the variants of a statement have shown about its SQL.
 */
#ifndef PGBATIS_VERDICT_H
#define PGBATIS_VERDICT_H

#include "check/report.h"
#include "check/survey.h"

/* Returns the Findings that say that a table does not exist, in the current memory context. */
extern List *verdict_report(Report *report, const Survey *survey);

#endif
