/*
 * sql_caller.h
 *	  Finds the function of create_functions whose body has called a function of ours.
 */
#ifndef PGBATIS_SQL_CALLER_H
#define PGBATIS_SQL_CALLER_H

#include "fmgr.h"

#include "codegen/stored_function.h"

/*
 * A cheap first test: whether the arguments are written as such a body has them.  If so, sets
 * whether the function's only argument would be the whole parameter.
 */
extern bool sql_caller_is_possible(FunctionCallInfo fcinfo, bool *is_whole);

/* Returns NULL unless it is certain.  In the current memory context. */
extern StoredFunction *sql_caller_find(FunctionCallInfo fcinfo, const Statement *statement);

#endif
