/*
 * operator.h
 *	  OGNL's operators on values.  A result is authored only if its operands are; a joined string
 *	  keeps track byte by byte.
 */
#ifndef PGBATIS_OPERATOR_H
#define PGBATIS_OPERATOR_H

#include "value/value.h"

typedef enum ExprOperator
{
	OPERATOR_NONE,
	OPERATOR_EQUAL,
	OPERATOR_NOT_EQUAL,
	OPERATOR_LESS,
	OPERATOR_GREATER,
	OPERATOR_LESS_EQUAL,
	OPERATOR_GREATER_EQUAL,
	OPERATOR_IN,
	OPERATOR_NOT_IN,
	OPERATOR_ADD,
	OPERATOR_SUBTRACT,
	OPERATOR_MULTIPLY,
	OPERATOR_DIVIDE,
	OPERATOR_REMAINDER,
	OPERATOR_BIT_OR,
	OPERATOR_BIT_XOR,
	OPERATOR_BIT_AND,
	OPERATOR_SHIFT_LEFT,
	OPERATOR_SHIFT_RIGHT,
	OPERATOR_SHIFT_UNSIGNED
} ExprOperator;

extern Value *operator_apply(ExprOperator op, Value *left, Value *right);
extern Value *operator_negate(Value *value);
extern Value *operator_complement(Value *value);

/* Returns -1, 0 or 1 as "<" sees it, or raises an error. */
extern int operator_compare(Value *left, Value *right);

#endif
