/*
 * condition_solver.h
 *	  Searches for guesses that make tests come out as wanted.
 */
#ifndef PGBATIS_CONDITION_SOLVER_H
#define PGBATIS_CONDITION_SOLVER_H

#include "analyze/branches.h"

/*
 * Meets all the goals by changing variables that are not pinned, and pins those that they read.
 * Returns false, with nothing changed, if "effort" evaluations find no way.
 */
extern bool solver_meet(Outline *outline, const Goal *goals, int effort);

/* Whether the goals fail for all parameters, as _databaseId == 'oracle' does. */
extern bool solver_rules_out(Outline *outline, const Goal *goals);

/* Evaluates, as a test if "as_test".  Returns NULL in place of an error. */
extern Value *solver_evaluate(const Expression *expression, ExprScope *scope, bool as_test);

#endif
