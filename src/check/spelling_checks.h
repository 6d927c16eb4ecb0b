/*
 * spelling_checks.h
 *	  Finds a test that reads one name around a #{} that reads nearly the same name.
 */
#ifndef PGBATIS_SPELLING_CHECKS_H
#define PGBATIS_SPELLING_CHECKS_H

#include "analyze/script_info.h"
#include "check/findings.h"

extern void check_spelling(Findings *findings, const ScriptInfo *script);

#endif
