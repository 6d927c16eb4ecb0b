/*
 * script_checks.h
 *	  What a script's elements show by themselves: faults, missing functions and MyBatis' quirks.
 */
#ifndef PGBATIS_SCRIPT_CHECKS_H
#define PGBATIS_SCRIPT_CHECKS_H

#include "analyze/branches.h"
#include "check/findings.h"

/* Some quirks show only in the types that a survey has noted in the outline. */
extern void lint_script(Report *report, Outline *outline);

/* Reports a registered handler whose function is gone.  "handler" may be NULL, here and below. */
extern void lint_handler(Report *report, const TypeHandler *handler, Place place);

/* A Fault if a value of the type needs the handler and it is not registered, else NULL. */
extern Fault *lint_handler_for(const TypeHandler *handler, Oid type, Place place);

/* Whether a parameter reaches the SQL as it was given. */
static inline bool
lint_handler_passes(const TypeHandler *handler)
{
	return handler == NULL || handler->to_sql == NULL;
}

#endif
