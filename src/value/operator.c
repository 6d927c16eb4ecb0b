/*
 * operator.c
 *	  Comparison and arithmetic, with OGNL's rules for mixing types.
 *
 * Both operands are first brought to a common kind.  The numeric kinds are declared from narrow
 * to wide, and NO_NUMBER stands for all the others.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "compat.h"
#include "value/coerce.h"
#include "value/decimal.h"
#include "value/operator.h"
#include "value/utf16.h"

#define NO_NUMBER VALUE_STRING

/* The outcome of a comparison at which OGNL throws. */
#define UNORDERED 2

/* Bitwise operators work through a big number this many bits at a time. */
#define LIMB_BITS 62

static inline ValueKind
number_kind(const Value *value)
{
	return value->kind == VALUE_NULL || value->kind > VALUE_DECIMAL ? NO_NUMBER : value->kind;
}

/* "strict" is for "+" and comparisons, where a string or a character can be just text. */
static ValueKind
common_kind(const Value *left, const Value *right, bool strict)
{
	ValueKind a = number_kind(left);
	ValueKind b = number_kind(right);

	if (a == b)
		return a;
	if (strict && (a == NO_NUMBER || b == NO_NUMBER || a == VALUE_CHAR || b == VALUE_CHAR))
		return NO_NUMBER;
	a = a == NO_NUMBER ? VALUE_DOUBLE : a;
	b = b == NO_NUMBER ? VALUE_DOUBLE : b;
	if (Min(a, b) == VALUE_BIGINT && Max(a, b) == VALUE_DOUBLE)
		return VALUE_DECIMAL;
	return Max(a, b);
}

static int
compare_strings(Value *left, Value *right)
{
	int order = utf16_compare(utf16_of(left), utf16_of(right));

	return (order > 0) - (order < 0);
}

static inline bool
is_text(const Value *value)
{
	return value->kind == VALUE_STRING || value->kind == VALUE_CHAR;
}

static int
compare_as_doubles(Value *left, Value *right)
{
	double a;
	double b;

	if (coerce_try_double(left, &a) && coerce_try_double(right, &b))
		return a == b ? 0 : a < b ? -1 : 1;

	/* OGNL throws at type == 'A'; what its author meant is plain. */
	return is_text(left) && is_text(right) ? compare_strings(left, right) : UNORDERED;
}

static int
compare(Value *left, Value *right)
{
	int64 a;
	int64 b;

	if (left == right || (left->kind == VALUE_NULL && right->kind == VALUE_NULL))
		return 0;
	if (number_kind(left) == NO_NUMBER && number_kind(right) == NO_NUMBER)
		return is_text(left) && is_text(right) ? compare_strings(left, right) : UNORDERED;
	switch (common_kind(left, right, true))
	{
		case VALUE_BIGINT:
		case VALUE_DECIMAL:
			return decimal_compare(coerce_decimal(left), coerce_decimal(right));
		case VALUE_DOUBLE:
		case NO_NUMBER:
			return compare_as_doubles(left, right);
		default:
			a = coerce_long(left);
			b = coerce_long(right);
			return (a > b) - (a < b);
	}
}

int
operator_compare(Value *left, Value *right)
{
	int order = compare(left, right);

	if (order == UNORDERED)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("cannot order %s and %s", value_kind_name(left), value_kind_name(right)));
	return order;
}

static bool
equal_values(Value *left, Value *right)
{
	if (left->kind == VALUE_NULL || right->kind == VALUE_NULL)
		return left->kind == right->kind;
	if (number_kind(left) == NO_NUMBER && number_kind(right) == NO_NUMBER)
		return value_equals(left, right);
	return compare(left, right) == 0;
}

static bool
is_member(Value *value, Value *collection)
{
	if (collection->kind == VALUE_NULL)
		return false;
	collection = coerce_elements(collection);
	for (int i = 0; i < collection->list.count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (equal_values(value, collection->list.items[i]))
			return true;
	}
	return false;
}

/* The result of arithmetic that was done in 64 bits. */
static Value *
make_integer(ValueKind kind, int64 integer)
{
	if (kind <= VALUE_INT)
		return value_integer((int32) integer);
	if (kind == VALUE_DOUBLE && coerce_long(value_double((double) integer)) == integer)
		return value_double((double) integer);
	if (kind == VALUE_LONG || kind == VALUE_DOUBLE)
		return value_long(integer);
	return value_numeric(VALUE_BIGINT, int64_to_numeric(integer));
}

/* Overflow wraps around, as in Java. */
static int64
compute_long(ExprOperator op, int64 a, int64 b)
{
	if ((op == OPERATOR_DIVIDE || op == OPERATOR_REMAINDER) && b == 0)
		ereport(ERROR, errcode(ERRCODE_DIVISION_BY_ZERO), errmsg("division by zero"));
	switch (op)
	{
		case OPERATOR_ADD:
			return (int64) ((uint64) a + (uint64) b);
		case OPERATOR_SUBTRACT:
			return (int64) ((uint64) a - (uint64) b);
		case OPERATOR_MULTIPLY:
			return (int64) ((uint64) a * (uint64) b);
		case OPERATOR_DIVIDE:
			return b == -1 ? (int64) (0 - (uint64) a) : a / b;
		case OPERATOR_REMAINDER:
			return b == -1 ? 0 : a % b;
		case OPERATOR_BIT_OR:
			return a | b;
		case OPERATOR_BIT_XOR:
			return a ^ b;
		default:
			return a & b;
	}
}

static double
compute_double(ExprOperator op, double a, double b)
{
	switch (op)
	{
		case OPERATOR_ADD:
			return a + b;
		case OPERATOR_SUBTRACT:
			return a - b;
		case OPERATOR_MULTIPLY:
			return a * b;
		default:
			return a / b;
	}
}

static Numeric
compute_decimal(ExprOperator op, Numeric a, Numeric b, Rounding rounding)
{
	switch (op)
	{
		case OPERATOR_ADD:
			return decimal_add(a, b);
		case OPERATOR_SUBTRACT:
			return decimal_subtract(a, b);
		case OPERATOR_MULTIPLY:
			return decimal_multiply(a, b);
		default:
			return decimal_divide(a, b, decimal_scale(a), rounding);
	}
}

static bool
fits_long(Numeric number)
{
	return value_from_numeric(number)->kind != VALUE_BIGINT;
}

/* In two's complement, from the low bits up. */
static Numeric
compute_big_bits(ExprOperator op, Numeric a, Numeric b)
{
	int64 low = compute_long(op, decimal_to_long(a), decimal_to_long(b));
	Numeric high;

	if (fits_long(a) && fits_long(b))
		return int64_to_numeric(low);
	check_stack_depth();
	value_reserve(VARSIZE(a) + VARSIZE(b));
	high = compute_big_bits(op, decimal_shift(a, -LIMB_BITS), decimal_shift(b, -LIMB_BITS));
	return decimal_add(decimal_shift(high, LIMB_BITS),
					   int64_to_numeric(low & ((INT64CONST(1) << LIMB_BITS) - 1)));
}

static inline bool
is_big(ValueKind kind)
{
	return kind == VALUE_BIGINT || kind == VALUE_DECIMAL;
}

/* "%" and the bitwise operators, which cut off any fraction first. */
static Value *
apply_integral(ExprOperator op, Value *left, Value *right)
{
	ValueKind kind = common_kind(left, right, false);

	if (!is_big(kind))
		return make_integer(kind, compute_long(op, coerce_long(left), coerce_long(right)));
	if (op == OPERATOR_REMAINDER)
		return value_numeric(VALUE_BIGINT,
							 decimal_remainder(coerce_bigint(left), coerce_bigint(right)));
	return value_numeric(VALUE_BIGINT,
						 compute_big_bits(op, coerce_bigint(left), coerce_bigint(right)));
}

static Value *
apply_shift(ExprOperator op, Value *left, Value *right)
{
	ValueKind kind = number_kind(left);
	int64 bits = (int32) coerce_long(right);
	int64 integer;

	if (is_big(kind))
		return value_numeric(VALUE_BIGINT, decimal_shift(coerce_bigint(left),
														 op == OPERATOR_SHIFT_LEFT ? bits : -bits));
	integer = coerce_long(left);
	if (op == OPERATOR_SHIFT_LEFT)
		return make_integer(kind, (int64) ((uint64) integer << (bits & 63)));
	if (op == OPERATOR_SHIFT_RIGHT)
		return make_integer(kind, integer >> (bits & 63));
	if (kind <= VALUE_INT)
		return make_integer(kind, (uint32) integer >> (bits & 31));
	return make_integer(kind, (int64) ((uint64) integer >> (bits & 63)));
}

static Value *
apply_arithmetic(ExprOperator op, Value *left, Value *right)
{
	ValueKind kind = common_kind(left, right, false);

	if (is_big(kind))
		return value_numeric(kind,
							 compute_decimal(op, coerce_decimal(left), coerce_decimal(right),
											 kind == VALUE_BIGINT ? ROUND_DOWN : ROUND_HALF_EVEN));
	if (kind == VALUE_DOUBLE)
		return value_double(compute_double(op, coerce_double(left), coerce_double(right)));
	return make_integer(kind, compute_long(op, coerce_long(left), coerce_long(right)));
}

static Value *
join(Value *left, Value *right)
{
	Value *parts[] = {left, right};
	Value *other = left->kind == VALUE_NULL ? right : right->kind == VALUE_NULL ? left : NULL;

	if (other && (other->kind == VALUE_BOOL || value_is_number(other)))
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("cannot add %s and %s", value_kind_name(left), value_kind_name(right)));
	return value_concat(parts, lengthof(parts));
}

Value *
operator_apply(ExprOperator op, Value *left, Value *right)
{
	Value *result;

	switch (op)
	{
		case OPERATOR_EQUAL:
			return value_bool(equal_values(left, right));
		case OPERATOR_NOT_EQUAL:
			return value_bool(!equal_values(left, right));
		case OPERATOR_LESS:
			return value_bool(operator_compare(left, right) < 0);
		case OPERATOR_GREATER:
			return value_bool(operator_compare(left, right) > 0);
		case OPERATOR_LESS_EQUAL:
			return value_bool(operator_compare(left, right) <= 0);
		case OPERATOR_GREATER_EQUAL:
			return value_bool(operator_compare(left, right) >= 0);
		case OPERATOR_IN:
			return value_bool(is_member(left, right));
		case OPERATOR_NOT_IN:
			return value_bool(!is_member(left, right));
		case OPERATOR_REMAINDER:
		case OPERATOR_BIT_OR:
		case OPERATOR_BIT_XOR:
		case OPERATOR_BIT_AND:
			result = apply_integral(op, left, right);
			break;
		case OPERATOR_SHIFT_LEFT:
		case OPERATOR_SHIFT_RIGHT:
		case OPERATOR_SHIFT_UNSIGNED:
			result = apply_shift(op, left, right);
			break;
		default:
			if (op == OPERATOR_ADD && common_kind(left, right, true) == NO_NUMBER)
				return join(left, right);
			result = apply_arithmetic(op, left, right);
			break;
	}
	if (is_big(result->kind))
		value_reserve(VARSIZE(result->numeric));
	result->authored = left->authored && right->authored;
	return result;
}

Value *
operator_negate(Value *value)
{
	ValueKind kind = number_kind(value);
	Value *result;

	if (is_big(kind))
		result = value_numeric(kind, decimal_negate(value->numeric));
	else if (kind == VALUE_DOUBLE)
		result = value_double(-value->real);
	else
		result = make_integer(kind, compute_long(OPERATOR_SUBTRACT, 0, coerce_long(value)));
	result->authored = value->authored;
	return result;
}

Value *
operator_complement(Value *value)
{
	ValueKind kind = number_kind(value);
	Value *result;

	if (is_big(kind))
		result = value_numeric(VALUE_BIGINT,
							   decimal_subtract(int64_to_numeric(-1), coerce_bigint(value)));
	else
		result = make_integer(kind, ~coerce_long(value));
	result->authored = value->authored;
	return result;
}
