/*
 * operator.h
 *	  OGNL's operators on values.  A result is authored only if its operands are; a joined string
 *	  keeps track byte by byte.
 */
#ifndef PGBATIS_OPERATOR_H
#define PGBATIS_OPERATOR_H

#include "ognl/tree.h"

extern Value *operator_apply(ExprOperator op, Value *left, Value *right);
extern Value *operator_negate(Value *value);
extern Value *operator_complement(Value *value);

/* Returns -1, 0 or 1 as "<" sees it, or raises an error. */
extern int operator_compare(Value *left, Value *right);

#endif
