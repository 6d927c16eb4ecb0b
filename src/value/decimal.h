/*
 * decimal.h
 *	  BigInteger and BigDecimal arithmetic, on the server's numeric.
 *
 * Results are allocated in the current memory context.  A scale is never negative.
 */
#ifndef PGBATIS_DECIMAL_H
#define PGBATIS_DECIMAL_H

#include "fmgr.h"
#include "utils/numeric.h"

/* In the order of BigDecimal's ROUND_ constants. */
typedef enum Rounding
{
	ROUND_UP,
	ROUND_DOWN,
	ROUND_CEILING,
	ROUND_FLOOR,
	ROUND_HALF_UP,
	ROUND_HALF_DOWN,
	ROUND_HALF_EVEN,
	ROUND_UNNECESSARY
} Rounding;

extern Numeric decimal_parse(const char *text);
extern char *decimal_plain_text(Numeric number);

extern Numeric decimal_add(Numeric a, Numeric b);
extern Numeric decimal_subtract(Numeric a, Numeric b);
extern Numeric decimal_multiply(Numeric a, Numeric b);
extern Numeric decimal_divide(Numeric a, Numeric b, int scale, Rounding rounding);
extern Numeric decimal_remainder(Numeric a, Numeric b);
extern Numeric decimal_negate(Numeric number);
extern Numeric decimal_truncate(Numeric number);

extern int decimal_compare(Numeric a, Numeric b);
extern int decimal_sign(Numeric number);
extern int decimal_scale(Numeric number);

/* As Java's longValue: the low 64 bits of the whole part. */
extern int64 decimal_to_long(Numeric number);

/* A whole number times two to the power of "bits", rounded down. */
extern Numeric decimal_shift(Numeric number, int64 bits);

#endif
