/*
 * property_checks.h
 *	  Compares what a statement reads and sets in its parameter with the declared classes.
 */
#ifndef PGBATIS_PROPERTY_CHECKS_H
#define PGBATIS_PROPERTY_CHECKS_H

#include "analyze/script_info.h"
#include "check/findings.h"

extern void check_properties(Findings *findings, const ScriptInfo *script);

#endif
