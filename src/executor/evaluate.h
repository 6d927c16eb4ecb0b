/*
 * evaluate.h
 *	  Computes an expression of a command that reads nothing but the command's parameters.
 */
#ifndef PGBATIS_EVALUATE_H
#define PGBATIS_EVALUATE_H

#include "nodes/params.h"
#include "nodes/primnodes.h"

/* A value for each ParamListInfo of the list, in the current memory context. */
extern NullableDatum *evaluate_for_each(Expr *expression, List *parameter_lists);

#endif
