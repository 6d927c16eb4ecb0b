/*
 * coerce.h
 *	  How OGNL reads any value as a truth, a number or a series of elements.
 *
 * Null is zero, a boolean is 0 or 1, a character is its code, and anything else is parsed from
 * its string.  Text that is no number is an error, except in coerce_try_double.
 */
#ifndef PGBATIS_COERCE_H
#define PGBATIS_COERCE_H

#include "value/value.h"

static inline bool
value_is_number(const Value *value)
{
	return value->kind >= VALUE_INT && value->kind <= VALUE_DECIMAL;
}

/* The truth that "!", "and", "or" and "?:" use: a string is true only if it spells "true". */
extern bool coerce_truth(const Value *value);

extern int32 coerce_int(Value *value);
extern int64 coerce_long(Value *value);
extern double coerce_double(Value *value);
extern bool coerce_try_double(Value *value, double *result);
extern Numeric coerce_bigint(Value *value);
extern Numeric coerce_decimal(Value *value);

/* Long.parseLong, which trims nothing, for a result of at most "max" and at least -max - 1. */
extern int64 coerce_parse_integer(const char *text, int radix, int64 max);

/* A list itself, a map's values, the numbers below a number, or else the one value. */
extern Value *coerce_elements(Value *value);

#endif
