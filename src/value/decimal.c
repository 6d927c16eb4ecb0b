/*
 * decimal.c
 *	  Gives numeric the rounding and the overflow of Java's big numbers.
 */
#include "postgres.h"

#include "utils/fmgrprotos.h"

#include "value/decimal.h"

static Numeric
apply(PGFunction function, Numeric a, Numeric b)
{
	return DatumGetNumeric(DirectFunctionCall2(function, NumericGetDatum(a), NumericGetDatum(b)));
}

static Numeric
with_scale(Numeric number, int scale)
{
	return DatumGetNumeric(
		DirectFunctionCall2(numeric_trunc, NumericGetDatum(number), Int32GetDatum(scale)));
}

static Numeric
magnitude(Numeric number)
{
	return DatumGetNumeric(DirectFunctionCall1(numeric_abs, NumericGetDatum(number)));
}

Numeric
decimal_parse(const char *text)
{
	return DatumGetNumeric(DirectFunctionCall3(numeric_in, CStringGetDatum(text),
											   ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1)));
}

char *
decimal_plain_text(Numeric number)
{
	return DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(number)));
}

Numeric
decimal_add(Numeric a, Numeric b)
{
	return apply(numeric_add, a, b);
}

Numeric
decimal_subtract(Numeric a, Numeric b)
{
	return apply(numeric_sub, a, b);
}

Numeric
decimal_multiply(Numeric a, Numeric b)
{
	return apply(numeric_mul, a, b);
}

Numeric
decimal_remainder(Numeric a, Numeric b)
{
	return apply(numeric_mod, a, b);
}

Numeric
decimal_negate(Numeric number)
{
	return DatumGetNumeric(DirectFunctionCall1(numeric_uminus, NumericGetDatum(number)));
}

Numeric
decimal_truncate(Numeric number)
{
	return with_scale(number, 0);
}

int
decimal_compare(Numeric a, Numeric b)
{
	int order =
		DatumGetInt32(DirectFunctionCall2(numeric_cmp, NumericGetDatum(a), NumericGetDatum(b)));

	return (order > 0) - (order < 0);
}

int
decimal_sign(Numeric number)
{
	return decimal_compare(number, int64_to_numeric(0));
}

int
decimal_scale(Numeric number)
{
	return DatumGetInt32(DirectFunctionCall1(numeric_scale, NumericGetDatum(number)));
}

int64
decimal_to_long(Numeric number)
{
	const char *text = decimal_plain_text(number);
	bool negative = *text == '-';
	uint64 bits = 0;

	for (text += negative; *text && *text != '.'; text++)
		bits = bits * 10 + (*text - '0');
	return (int64) (negative ? -bits : bits);
}

/* For an inexact quotient.  "half" compares what was cut off with half a unit. */
static bool
rounds_away_from_zero(Rounding rounding, Numeric truncated, int sign, int half)
{
	switch (rounding)
	{
		case ROUND_UP:
			return true;
		case ROUND_DOWN:
			return false;
		case ROUND_CEILING:
			return sign > 0;
		case ROUND_FLOOR:
			return sign < 0;
		case ROUND_HALF_UP:
			return half >= 0;
		case ROUND_HALF_DOWN:
			return half > 0;
		case ROUND_HALF_EVEN:
			return half > 0 || (half == 0 && (decimal_to_long(truncated) & 1) != 0);
		case ROUND_UNNECESSARY:
			break;
	}
	ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			errmsg("result cannot be given exactly"), errhint("Pass a scale and a rounding mode."));
}

Numeric
decimal_divide(Numeric a, Numeric b, int scale, Rounding rounding)
{
	Numeric unit = decimal_parse(psprintf("1e" INT64_FORMAT, -(int64) scale));
	Numeric divisor = decimal_multiply(b, unit);
	Numeric units = apply(numeric_div_trunc, a, divisor);
	Numeric rest = magnitude(decimal_remainder(a, divisor));
	int sign = decimal_sign(a) * decimal_sign(b);

	if (decimal_sign(rest) != 0 &&
		rounds_away_from_zero(rounding, units, sign,
							  decimal_compare(decimal_add(rest, rest), magnitude(divisor))))
		units = decimal_add(units, int64_to_numeric(sign));
	return decimal_multiply(units, unit);
}

Numeric
decimal_shift(Numeric number, int64 bits)
{
	Numeric power = decimal_truncate(
		apply(numeric_power, int64_to_numeric(2), int64_to_numeric(bits < 0 ? -bits : bits)));

	return bits < 0 ? decimal_divide(number, power, 0, ROUND_FLOOR)
					: decimal_multiply(number, power);
}
