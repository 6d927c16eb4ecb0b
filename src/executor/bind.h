/*
 * bind.h
 *	  The parameters with which a plan is executed.
 */
#ifndef PGBATIS_BIND_H
#define PGBATIS_BIND_H

#include "executor/plan_cache.h"

/*
 * Converts the command's values to the plan's types, in the current memory context.  It first
 * checks the names that callers put into the command, so call it before each planning or run.
 */
extern ParamListInfo bind_parameters(Call *call, const PreparedPlan *plan,
									 const SqlCommand *command);

#endif
