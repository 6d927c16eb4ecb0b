/*
 * number.c
 *	  The methods of numbers, and the classes of java.math.
 *
 * JSON writes a BigDecimal of 5 as it writes an Integer, so every number has BigDecimal's methods.
 */
#include "postgres.h"

#include <float.h>
#include <math.h>

#include "utils/fmgrprotos.h"

#include "javalib/builtin.h"
#include "value/coerce.h"
#include "value/decimal.h"
#include "value/operator.h"

/* 2 to the power of this exceeds 10, so a quotient that ends has at most so many digits for one. */
#define QUOTIENT_DIGITS_PER_DIGIT 4

/* The most fraction digits that a double has. */
#define DOUBLE_MAX_SCALE 1074

Value *
java_narrow(const BuiltinCall *call)
{
	Value *number = call->args[0];

	switch ((Primitive) call->variant)
	{
		case PRIMITIVE_BYTE:
			return value_integer((int8) coerce_int(number));
		case PRIMITIVE_SHORT:
			return value_integer((int16) coerce_int(number));
		case PRIMITIVE_INT:
			return value_integer(coerce_int(number));
		case PRIMITIVE_LONG:
			return value_long(coerce_long(number));
		case PRIMITIVE_DOUBLE:
			return value_double(coerce_double(number));
	}
	pg_unreachable();
}

static Value *
as_number(Value *value)
{
	if (value_is_number(value))
		return value;
	return value->kind < VALUE_INT ? value_integer(coerce_long(value))
								   : value_from_numeric(coerce_decimal(value));
}

Value *
java_abs(const BuiltinCall *call)
{
	Value *number = as_number(call->args[0]);

	if (number->kind == VALUE_DOUBLE)
		return value_double(fabs(number->real));
	return operator_compare(number, value_integer(0)) < 0 ? operator_negate(number) : number;
}

Value *
java_extreme(const BuiltinCall *call)
{
	Value *a = as_number(call->args[0]);
	Value *b = as_number(call->args[1]);

	if (b->kind == VALUE_DOUBLE && isnan(b->real))
		return b;
	if (a->kind == VALUE_DOUBLE && isnan(a->real))
		return a;
	return operator_compare(b, a) == call->variant ? b : a;
}

static Value *
number_is_nan(const BuiltinCall *call)
{
	return value_bool(call->args[0]->kind == VALUE_DOUBLE && isnan(call->args[0]->real));
}

static Value *
number_signum(const BuiltinCall *call)
{
	return value_integer(operator_compare(call->args[0], value_integer(0)));
}

static Value *
number_scale(const BuiltinCall *call)
{
	return value_integer(decimal_scale(coerce_decimal(call->args[0])));
}

static Value *
big_argument(const BuiltinCall *call, int position)
{
	Value *value = call_present(call, position);

	return value->kind == VALUE_BIGINT ? value
									   : value_numeric(VALUE_DECIMAL, coerce_decimal(value));
}

static Value *
number_negate(const BuiltinCall *call)
{
	return operator_negate(big_argument(call, 0));
}

/* The variant is the operator. */
static Value *
number_compute(const BuiltinCall *call)
{
	Value *left = big_argument(call, 0);

	return operator_apply(call->variant, left,
						  left->kind == VALUE_BIGINT ? call_present(call, 1)
													 : big_argument(call, 1));
}

static Value *
number_remainder(const BuiltinCall *call)
{
	return value_numeric(
		big_argument(call, 0)->kind,
		decimal_remainder(big_argument(call, 0)->numeric, big_argument(call, 1)->numeric));
}

static Rounding
rounding_argument(const BuiltinCall *call, int position)
{
	int mode = position < call->nargs ? call_int(call, position) : ROUND_UNNECESSARY;

	if (mode < ROUND_UP || mode > ROUND_UNNECESSARY)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("rounding mode %d does not exist", mode));
	return (Rounding) mode;
}

static Numeric
strip_zeros(Numeric number)
{
	return DatumGetNumeric(DirectFunctionCall1(numeric_trim_scale, NumericGetDatum(number)));
}

static Value *
number_divide(const BuiltinCall *call)
{
	Numeric a = big_argument(call, 0)->numeric;
	Numeric b = big_argument(call, 1)->numeric;
	int scale = call->nargs == 4 ? call_int(call, 2) : decimal_scale(a);
	int digits = (int) strlen(decimal_plain_text(b));

	if (call->nargs > 2)
		return value_numeric(VALUE_DECIMAL,
							 decimal_divide(a, b, scale, rounding_argument(call, call->nargs - 1)));
	if (call->args[0]->kind == VALUE_BIGINT)
		return value_numeric(VALUE_BIGINT, decimal_divide(a, b, 0, ROUND_DOWN));

	/* The exact quotient, with as few digits as it needs but no fewer than the scales leave. */
	digits = decimal_scale(strip_zeros(
		decimal_divide(a, b, scale + digits * QUOTIENT_DIGITS_PER_DIGIT, ROUND_UNNECESSARY)));
	scale -= decimal_scale(b);
	return value_numeric(VALUE_DECIMAL,
						 decimal_divide(a, b, Max(digits, scale), ROUND_UNNECESSARY));
}

static Value *
number_set_scale(const BuiltinCall *call)
{
	return value_numeric(VALUE_DECIMAL,
						 decimal_divide(coerce_decimal(call->args[0]), int64_to_numeric(1),
										call_int(call, 1), rounding_argument(call, 2)));
}

static Value *
number_strip_zeros(const BuiltinCall *call)
{
	return value_numeric(VALUE_DECIMAL, strip_zeros(coerce_decimal(call->args[0])));
}

static Value *
number_plain_string(const BuiltinCall *call)
{
	return value_cstring(decimal_plain_text(coerce_decimal(call->args[0])));
}

static Value *
number_to_bigint(const BuiltinCall *call)
{
	return value_numeric(VALUE_BIGINT, coerce_bigint(call_present(call, 0)));
}

static Value *
number_to_decimal(const BuiltinCall *call)
{
	return value_numeric(VALUE_DECIMAL, coerce_decimal(call_present(call, 0)));
}

const Builtin number_methods[] = {
	{"byteValue", 0, 0, java_narrow, PRIMITIVE_BYTE},
	{"shortValue", 0, 0, java_narrow, PRIMITIVE_SHORT},
	{"intValue", 0, 0, java_narrow, PRIMITIVE_INT},
	{"longValue", 0, 0, java_narrow, PRIMITIVE_LONG},
	{"floatValue", 0, 0, java_narrow, PRIMITIVE_DOUBLE},
	{"doubleValue", 0, 0, java_narrow, PRIMITIVE_DOUBLE},
	{"isNaN", 0, 0, number_is_nan},
	{"signum", 0, 0, number_signum},
	{"scale", 0, 0, number_scale},
	{"abs", 0, 0, java_abs},
	{"negate", 0, 0, number_negate},
	{"max", 1, 1, java_extreme, 1},
	{"min", 1, 1, java_extreme, -1},
	{"add", 1, 1, number_compute, OPERATOR_ADD},
	{"subtract", 1, 1, number_compute, OPERATOR_SUBTRACT},
	{"multiply", 1, 1, number_compute, OPERATOR_MULTIPLY},
	{"divide", 1, 3, number_divide},
	{"remainder", 1, 1, number_remainder},
	{"setScale", 1, 2, number_set_scale},
	{"stripTrailingZeros", 0, 0, number_strip_zeros},
	{"toPlainString", 0, 0, number_plain_string},
	{"toBigInteger", 0, 0, number_to_bigint},
	{NULL},
};

/* new BigDecimal(0.1) has every digit of the double, unlike BigDecimal.valueOf(0.1). */
static Value *
decimal_new(const BuiltinCall *call)
{
	const Value *value = call->args[0];
	int exponent;
	int64 mantissa;
	Numeric exact;

	if (value->kind != VALUE_DOUBLE || !isfinite(value->real))
		return number_to_decimal(call);
	mantissa = (int64) ldexp(frexp(value->real, &exponent), DBL_MANT_DIG);
	exponent -= DBL_MANT_DIG;
	exact = decimal_divide(decimal_shift(int64_to_numeric(mantissa), Max(exponent, 0)),
						   decimal_shift(int64_to_numeric(1), Max(-exponent, 0)), DOUBLE_MAX_SCALE,
						   ROUND_UNNECESSARY);
	return value_numeric(VALUE_DECIMAL, strip_zeros(exact));
}

static Value *
decimal_constant(const BuiltinCall *call)
{
	return value_numeric(VALUE_DECIMAL, int64_to_numeric(call->variant));
}

static Value *
bigint_constant(const BuiltinCall *call)
{
	return value_numeric(VALUE_BIGINT, int64_to_numeric(call->variant));
}

static const Builtin decimal_statics[] = {
	{"new", 1, 1, decimal_new},
	{"valueOf", 1, 1, number_to_decimal},
	{"ZERO", STATIC_FIELD, STATIC_FIELD, decimal_constant, 0},
	{"ONE", STATIC_FIELD, STATIC_FIELD, decimal_constant, 1},
	{"TEN", STATIC_FIELD, STATIC_FIELD, decimal_constant, 10},
	{"ROUND_UP", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_UP},
	{"ROUND_DOWN", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_DOWN},
	{"ROUND_CEILING", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_CEILING},
	{"ROUND_FLOOR", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_FLOOR},
	{"ROUND_HALF_UP", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_HALF_UP},
	{"ROUND_HALF_DOWN", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_HALF_DOWN},
	{"ROUND_HALF_EVEN", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_HALF_EVEN},
	{NULL},
};

static const Builtin rounding_statics[] = {
	{"UP", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_UP},
	{"DOWN", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_DOWN},
	{"CEILING", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_CEILING},
	{"FLOOR", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_FLOOR},
	{"HALF_UP", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_HALF_UP},
	{"HALF_DOWN", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_HALF_DOWN},
	{"HALF_EVEN", STATIC_FIELD, STATIC_FIELD, java_constant, ROUND_HALF_EVEN},
	{NULL},
};

static const Builtin bigint_statics[] = {
	{"new", 1, 1, number_to_bigint},
	{"valueOf", 1, 1, number_to_bigint},
	{"ZERO", STATIC_FIELD, STATIC_FIELD, bigint_constant, 0},
	{"ONE", STATIC_FIELD, STATIC_FIELD, bigint_constant, 1},
	{"TEN", STATIC_FIELD, STATIC_FIELD, bigint_constant, 10},
	{NULL},
};

const BuiltinClass math_classes[] = {
	{"java.math.BigDecimal", decimal_statics},
	{"java.math.BigInteger", bigint_statics},
	{"java.math.RoundingMode", rounding_statics},
	{NULL},
};
