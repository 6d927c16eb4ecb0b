/*
 * parameter_point.h
 *	  Passes a statement's parameter through its interceptors.
 *
 * Results are in the current memory context, and may share parts with what was given.
 */
#ifndef PGBATIS_PARAMETER_POINT_H
#define PGBATIS_PARAMETER_POINT_H

#include "executor/call.h"

/*
 * For the statement that was called, or its <selectKey>, which must have such interceptors.  The
 * result is converted to the statement's class.
 */
extern Value *intercept_parameter(Call *call, Statement *statement, Value *given);

/* The same for the key of a nested select, which has no class. */
extern Value *intercept_key(Call *call, const Statement *statement, Value *key);

#endif
