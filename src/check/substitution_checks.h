/*
 * substitution_checks.h
 *	  Checks each ${} that takes its text from the parameter.
 */
#ifndef PGBATIS_SUBSTITUTION_CHECKS_H
#define PGBATIS_SUBSTITUTION_CHECKS_H

#include "analyze/coverage.h"
#include "check/findings.h"

extern void check_substitutions(Findings *findings, const Coverage *coverage);

#endif
