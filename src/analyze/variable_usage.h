/*
 * variable_usage.h
 *	  What the expressions and the SQL text around a variable suggest that its values are.
 */
#ifndef PGBATIS_VARIABLE_USAGE_H
#define PGBATIS_VARIABLE_USAGE_H

#include "analyze/script_info.h"

/* Sets "usage" and "declared_type" in the variables of the script.  It analyses no SQL. */
extern void variable_usage_note(ScriptInfo *script);

#endif
