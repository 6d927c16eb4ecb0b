/*
 * script_checks.h
 *	  Checks the expressions and #{} of dynamic SQL for broken syntax, missing functions and
 *	  MyBatis' quirks.
 */
#ifndef PGBATIS_SCRIPT_CHECKS_H
#define PGBATIS_SCRIPT_CHECKS_H

#include "analyze/script_info.h"
#include "check/findings.h"

/* Some quirks show only in the types that analysis has noted in the variables. */
extern void check_script(Findings *findings, ScriptInfo *script);

/* Findingss a registered handler whose function is gone.  "handler" may be NULL. */
extern void check_type_handler(Findings *findings, const TypeHandler *handler, Place place);

#endif
