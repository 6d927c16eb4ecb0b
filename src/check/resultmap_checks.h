/*
 * resultmap_checks.h
 *	  Checks result maps, by themselves and against the columns that a statement returns.
 */
#ifndef PGBATIS_RESULTMAP_CHECKS_H
#define PGBATIS_RESULTMAP_CHECKS_H

#include "analyze/coverage.h"
#include "check/findings.h"

/* The map and those that it leads to, but not those of its nested selects.  Each is there once. */
extern List *maps_reached(List *maps, const ResultMap *map);

/* What needs no query. */
extern void maps_lint(Report *report, const ResultMap *map);

extern void maps_check_columns(Report *report, const Survey *survey);

#endif
