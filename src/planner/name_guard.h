/*
 * name_guard.h
 *	  Keeps a name that a caller gave through ${} from calling a function.
 */
#ifndef PGBATIS_NAME_GUARD_H
#define PGBATIS_NAME_GUARD_H

#include "render/render.h"

/*
 * Raises an error if one of the command's substituted names is a function or a cast in "queries",
 * which are what the command was analysed into.  The planner can run functions, so call it first.
 */
extern void name_guard_check(const SqlCommand *command, List *queries);

#endif
