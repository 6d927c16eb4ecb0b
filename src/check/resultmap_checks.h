/*
 * resultmap_checks.h
 *	  Checks result maps by themselves, without any query.
 */
#ifndef PGBATIS_RESULTMAP_CHECKS_H
#define PGBATIS_RESULTMAP_CHECKS_H

#include "check/findings.h"
#include "mapper/model.h"

/* The map, which may be NULL, and those that it leads to. */
extern void check_result_map(Findings *findings, const ResultMap *map);

#endif
