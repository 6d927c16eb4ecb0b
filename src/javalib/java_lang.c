/*
 * java_lang.c
 *	  The statics and constructors of java.lang.
 */
#include "postgres.h"

#include <float.h>
#include <math.h>

#include "utils/timestamp.h"

#include "javalib/builtin.h"
#include "javalib/collections.h"
#include "javalib/unrepeatable.h"
#include "value/coerce.h"
#include "value/operator.h"

typedef enum MathFunction
{
	MATH_FLOOR,
	MATH_CEIL,
	MATH_RINT,
	MATH_SQRT,
	MATH_EXP,
	MATH_LOG,
	MATH_LOG10,
	MATH_SIN,
	MATH_COS,
	MATH_TAN,
	MATH_SIGNUM,
	MATH_RADIANS,
	MATH_DEGREES
} MathFunction;

static double
signum(double x)
{
	return x > 0 ? 1 : x < 0 ? -1 : x;
}

static double
to_radians(double degrees)
{
	return degrees * (M_PI / 180);
}

static double
to_degrees(double radians)
{
	return radians * (180 / M_PI);
}

static Value *
math_apply(const BuiltinCall *call)
{
	static double (*const functions[])(double) = {
		[MATH_FLOOR] = floor,
		[MATH_CEIL] = ceil,
		[MATH_RINT] = rint,
		[MATH_SQRT] = sqrt,
		[MATH_EXP] = exp,
		[MATH_LOG] = log,
		[MATH_LOG10] = log10,
		[MATH_SIN] = sin,
		[MATH_COS] = cos,
		[MATH_TAN] = tan,
		[MATH_SIGNUM] = signum,
		[MATH_RADIANS] = to_radians,
		[MATH_DEGREES] = to_degrees,
	};

	return value_double(functions[call->variant](coerce_double(call->args[0])));
}

static Value *
math_pow(const BuiltinCall *call)
{
	return value_double(pow(coerce_double(call->args[0]), coerce_double(call->args[1])));
}

/* Halves go up, so -3.5 is -3. */
static Value *
math_round(const BuiltinCall *call)
{
	double real = coerce_double(call->args[0]);
	double below = floor(real);

	return value_long(coerce_long(value_double(real - below >= 0.5 ? below + 1 : below)));
}

/* The variant is true for floorMod and false for floorDiv. */
static Value *
math_floor_divide(const BuiltinCall *call)
{
	Value *a = value_long(coerce_long(call->args[0]));
	Value *b = value_long(coerce_long(call->args[1]));
	int64 rest = operator_apply(OPERATOR_REMAINDER, a, b)->integer;
	bool adjust = rest != 0 && (rest < 0) != (b->integer < 0);

	if (call->variant)
		return value_integer(adjust ? rest + b->integer : rest);
	return value_integer(operator_apply(OPERATOR_DIVIDE, a, b)->integer - adjust);
}

static Value *
math_to_int(const BuiltinCall *call)
{
	Value *result = value_integer(coerce_long(call->args[0]));

	if (result->kind != VALUE_INT)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE), errmsg("integer out of range"));
	return result;
}

/* The variant is true for PI and false for E. */
static Value *
math_constant(const BuiltinCall *call)
{
	return value_double(call->variant ? M_PI : M_E);
}

static const Builtin math_statics[] = {
	{"abs", 1, 1, java_abs},
	{"max", 2, 2, java_extreme, 1},
	{"min", 2, 2, java_extreme, -1},
	{"floor", 1, 1, math_apply, MATH_FLOOR},
	{"ceil", 1, 1, math_apply, MATH_CEIL},
	{"rint", 1, 1, math_apply, MATH_RINT},
	{"sqrt", 1, 1, math_apply, MATH_SQRT},
	{"exp", 1, 1, math_apply, MATH_EXP},
	{"log", 1, 1, math_apply, MATH_LOG},
	{"log10", 1, 1, math_apply, MATH_LOG10},
	{"sin", 1, 1, math_apply, MATH_SIN},
	{"cos", 1, 1, math_apply, MATH_COS},
	{"tan", 1, 1, math_apply, MATH_TAN},
	{"signum", 1, 1, math_apply, MATH_SIGNUM},
	{"toRadians", 1, 1, math_apply, MATH_RADIANS},
	{"toDegrees", 1, 1, math_apply, MATH_DEGREES},
	{"pow", 2, 2, math_pow},
	{"round", 1, 1, math_round},
	{"toIntExact", 1, 1, math_to_int},
	{"floorDiv", 2, 2, math_floor_divide, false},
	{"floorMod", 2, 2, math_floor_divide, true},
	{"PI", STATIC_FIELD, STATIC_FIELD, math_constant, true},
	{"E", STATIC_FIELD, STATIC_FIELD, math_constant, false},
	{NULL},
};

static Value *
string_new(const BuiltinCall *call)
{
	return call->nargs == 0 ? value_cstring("") : value_to_string(call_present(call, 0));
}

static Value *
string_join(const BuiltinCall *call)
{
	call_present(call, 1);
	return list_join(call_varargs(call, 1), call_text(call, 0));
}

static const Builtin string_statics[] = {
	{"new", 0, 1, string_new},
	{"valueOf", 1, 1, java_to_string},
	{"join", 2, ANY_NUMBER, string_join},
	{"format", 1, ANY_NUMBER, java_format},
	{NULL},
};

static int64
largest_integer(Primitive type)
{
	static const int64 largest[] = {[PRIMITIVE_BYTE] = PG_INT8_MAX,
									[PRIMITIVE_SHORT] = PG_INT16_MAX,
									[PRIMITIVE_INT] = PG_INT32_MAX,
									[PRIMITIVE_LONG] = PG_INT64_MAX};

	return largest[type];
}

static Value *
boxed_integer(Primitive type, int64 integer)
{
	return type == PRIMITIVE_LONG ? value_long(integer) : value_integer(integer);
}

/* Here and below, the variant is a Primitive. */
static Value *
number_parse(const BuiltinCall *call)
{
	Value *text = value_to_string(call_present(call, 0));
	int radix = call->nargs > 1 ? call_int(call, 1) : 10;
	const char *digits = value_to_cstring(text);

	if (call->variant != PRIMITIVE_DOUBLE)
		return boxed_integer(call->variant,
							 coerce_parse_integer(digits, radix, largest_integer(call->variant)));

	/* OGNL's own conversion takes a blank for zero, and Java's does not. */
	if (digits[strspn(digits, " \t\n\r")] == '\0')
		ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
				errmsg("\"%s\" is not a number", digits));
	return value_double(coerce_double(text));
}

static Value *
number_value_of(const BuiltinCall *call)
{
	return value_is_number(call->args[0]) && call->nargs == 1 ? java_narrow(call)
															  : number_parse(call);
}

static Value *
number_to_string(const BuiltinCall *call)
{
	return value_to_string(java_narrow(call));
}

static Value *
number_max_value(const BuiltinCall *call)
{
	if (call->variant == PRIMITIVE_DOUBLE)
		return value_double(DBL_MAX);
	return boxed_integer(call->variant, largest_integer(call->variant));
}

static Value *
number_min_value(const BuiltinCall *call)
{
	if (call->variant == PRIMITIVE_DOUBLE)
		return value_double(nextafter(0, 1));
	return boxed_integer(call->variant, -largest_integer(call->variant) - 1);
}

/* clang-format off */
#define NUMBER_STATICS(parse, type) \
	{ \
		{"new", 1, 1, number_value_of, type}, \
		{"valueOf", 1, 2, number_value_of, type}, \
		{parse, 1, 2, number_parse, type}, \
		{"toString", 1, 1, number_to_string, type}, \
		{"compare", 2, 2, java_compare}, \
		{"max", 2, 2, java_extreme, 1}, \
		{"min", 2, 2, java_extreme, -1}, \
		{"MAX_VALUE", STATIC_FIELD, STATIC_FIELD, number_max_value, type}, \
		{"MIN_VALUE", STATIC_FIELD, STATIC_FIELD, number_min_value, type}, \
		{NULL}, \
	}
/* clang-format on */

static const Builtin byte_statics[] = NUMBER_STATICS("parseByte", PRIMITIVE_BYTE);
static const Builtin short_statics[] = NUMBER_STATICS("parseShort", PRIMITIVE_SHORT);
static const Builtin integer_statics[] = NUMBER_STATICS("parseInt", PRIMITIVE_INT);
static const Builtin long_statics[] = NUMBER_STATICS("parseLong", PRIMITIVE_LONG);
static const Builtin double_statics[] = NUMBER_STATICS("parseDouble", PRIMITIVE_DOUBLE);

static const Builtin float_statics[] = {
	{"valueOf", 1, 1, number_value_of, PRIMITIVE_DOUBLE},
	{"parseFloat", 1, 1, number_parse, PRIMITIVE_DOUBLE},
	{NULL},
};

static Value *
boolean_parse(const BuiltinCall *call)
{
	return value_bool(coerce_truth(value_to_string(call->args[0])));
}

static Value *
boolean_constant(const BuiltinCall *call)
{
	return value_bool(call->variant);
}

static const Builtin boolean_statics[] = {
	{"new", 1, 1, boolean_parse},
	{"valueOf", 1, 1, boolean_parse},
	{"parseBoolean", 1, 1, boolean_parse},
	{"toString", 1, 1, java_to_string},
	{"TRUE", STATIC_FIELD, STATIC_FIELD, boolean_constant, true},
	{"FALSE", STATIC_FIELD, STATIC_FIELD, boolean_constant, false},
	{NULL},
};

static Value *
system_milliseconds(const BuiltinCall *call)
{
	expr_unrepeatable_values++;
	return value_long((GetCurrentTimestamp() - time_t_to_timestamptz(0)) / 1000);
}

static const Builtin system_statics[] = {
	{"currentTimeMillis", 0, 0, system_milliseconds},
	{NULL},
};

const BuiltinClass lang_classes[] = {
	{"java.lang.Math", math_statics},
	{"java.lang.String", string_statics},
	{"java.lang.Byte", byte_statics},
	{"java.lang.Short", short_statics},
	{"java.lang.Integer", integer_statics},
	{"java.lang.Long", long_statics},
	{"java.lang.Float", float_statics},
	{"java.lang.Double", double_statics},
	{"java.lang.Boolean", boolean_statics},
	{"java.lang.System", system_statics},
	{NULL},
};
