/*
 * result_point.h
 *	  Passes the results of a statement through its interceptors.
 */
#ifndef PGBATIS_RESULT_POINT_H
#define PGBATIS_RESULT_POINT_H

#include "executor/call.h"

extern void intercept_each_result(Call *call, const Statement *statement, Results *results);

/* Call it once, when the results are complete and before their nested selects are loaded. */
static inline void
intercept_results(Call *call, const Statement *statement, Results *results)
{
	if (statement_is_intercepted(statement, INTERCEPT_RESULT))
		intercept_each_result(call, statement, results);
}

#endif
