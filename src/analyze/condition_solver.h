/*
 * condition_solver.h
 *	  Searches for a parameter that makes given tests true or false.
 */
#ifndef PGBATIS_CONDITION_SOLVER_H
#define PGBATIS_CONDITION_SOLVER_H

#include "analyze/script_info.h"

/*
 * Meets all the requirements by changing variables that are not pinned, and pins those that they
 * read. Returns false, with nothing changed, if "effort" evaluations find no way.
 */
extern bool solver_satisfy(ScriptInfo *script, const Requirement *requirements, int effort);

/* Whether the requirements fail for all parameters, as _databaseId == 'oracle' does. */
extern bool solver_rules_out(ScriptInfo *script, const Requirement *requirements);

/* Evaluates, as a test if "as_test".  Returns NULL in place of an error. */
extern Value *solver_evaluate(const Expression *expression, ExprScope *scope, bool as_test);

#endif
