/*
 * coerce.c
 *	  OGNL's conversions, with Java's syntax for numbers and Java's narrowing.
 */
#include "postgres.h"

#include <math.h>

#include "value/coerce.h"
#include "value/decimal.h"

#define DIGITS "0123456789"

bool
coerce_truth(const Value *value)
{
	switch (value->kind)
	{
		case VALUE_NULL:
			return false;
		case VALUE_BOOL:
			return value->boolean;
		case VALUE_CHAR:
		case VALUE_INT:
		case VALUE_LONG:
			return value->integer != 0;
		case VALUE_DOUBLE:
			return value->real != 0;
		case VALUE_BIGINT:
		case VALUE_DECIMAL:
			return decimal_sign(value->numeric) != 0;
		case VALUE_STRING:
			return value->string.length == 4 && pg_strncasecmp(value->string.data, "true", 4) == 0;
		default:
			return true;
	}
}

static void
report_no_number(const char *text, const char *what)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
			errmsg("\"%s\" is not %s", text, what));
}

static char *
trimmed_text(Value *value)
{
	char *text = value_to_cstring(value);
	char *end = text + strlen(text);

	while (end > text && (unsigned char) end[-1] <= ' ')
		*--end = '\0';
	while (*text && (unsigned char) *text <= ' ')
		text++;
	return text;
}

static inline const char *
skip_sign(const char *text)
{
	return text + (*text == '-' || *text == '+');
}

/* Returns the end of the digits, fraction and exponent that start the text, or NULL. */
static const char *
skip_number(const char *text, const char *digits, int exponent_mark)
{
	const char *end = text + strspn(text, digits);
	bool has_point = *end == '.';

	if (has_point)
		end += 1 + strspn(end + 1, digits);
	if (end - text == has_point)
		return NULL;
	if (pg_ascii_tolower(*end) != exponent_mark)
		return exponent_mark == 'p' ? NULL : end;
	text = skip_sign(end + 1);
	end = text + strspn(text, DIGITS);
	return end > text ? end : NULL;
}

static bool
is_java_double(const char *text)
{
	const char *end;

	text = skip_sign(text);
	if (strcmp(text, "NaN") == 0 || strcmp(text, "Infinity") == 0)
		return true;
	if (pg_strncasecmp(text, "0x", 2) == 0)
		end = skip_number(text + 2, DIGITS "abcdefABCDEF", 'p');
	else
		end = skip_number(text, DIGITS, 'e');
	return end && (*end == '\0' || (strchr("dDfF", *end) && end[1] == '\0'));
}

int64
coerce_parse_integer(const char *text, int radix, int64 max)
{
	const char *digits = skip_sign(text);
	char *end = NULL;
	int64 result = 0;

	errno = 0;

	/* strtoll would also take spaces and a "0x". */
	if (radix >= 2 && radix <= 36 && (unsigned char) *digits > ' ' &&
		(radix != 16 || pg_strncasecmp(digits, "0x", 2) != 0))
		result = strtoll(text, &end, radix);
	if (!end || *end != '\0')
		report_no_number(text, "an integer");
	if (errno == ERANGE || result > max || result < -max - 1)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("integer \"%s\" is out of range", text));
	return result;
}

static int64
saturate(double real, int64 max)
{
	if (isnan(real))
		return 0;
	if (real >= (double) max)
		return max;
	return real <= (double) (-max - 1) ? -max - 1 : (int64) real;
}

int64
coerce_long(Value *value)
{
	switch (value->kind)
	{
		case VALUE_NULL:
			return 0;
		case VALUE_BOOL:
			return value->boolean;
		case VALUE_CHAR:
		case VALUE_INT:
		case VALUE_LONG:
			return value->integer;
		case VALUE_DOUBLE:
			return saturate(value->real, PG_INT64_MAX);
		case VALUE_BIGINT:
		case VALUE_DECIMAL:
			return decimal_to_long(value->numeric);
		default:
			return coerce_parse_integer(trimmed_text(value), 10, PG_INT64_MAX);
	}
}

int32
coerce_int(Value *value)
{
	return (int32) (value->kind == VALUE_DOUBLE ? saturate(value->real, PG_INT32_MAX)
												: coerce_long(value));
}

bool
coerce_try_double(Value *value, double *result)
{
	const char *text;

	if (value->kind <= VALUE_LONG)
		*result = (double) coerce_long(value);
	else if (value->kind == VALUE_DOUBLE)
		*result = value->real;
	else if (value->kind >= VALUE_LIST)
		return false;
	else if (value->kind == VALUE_STRING && value->string.length == 0)
		*result = 0;
	else
	{
		text = trimmed_text(value);
		if (*text && !is_java_double(text))
			return false;
		*result = strtod(text, NULL);
	}
	return true;
}

double
coerce_double(Value *value)
{
	double result = 0;

	if (!coerce_try_double(value, &result))
		report_no_number(value_to_cstring(value), "a number");
	return result;
}

Numeric
coerce_bigint(Value *value)
{
	const char *text;
	const char *digits;

	if (value->kind == VALUE_BIGINT || value->kind == VALUE_DECIMAL)
		return decimal_truncate(value->numeric);
	if (value->kind < VALUE_STRING)
		return int64_to_numeric(coerce_long(value));
	text = trimmed_text(value);
	digits = skip_sign(text);
	if (*digits == '\0' || digits[strspn(digits, DIGITS)] != '\0')
		report_no_number(text, "an integer");
	return decimal_parse(text);
}

Numeric
coerce_decimal(Value *value)
{
	const char *text;
	const char *end;

	if (value->kind == VALUE_BIGINT || value->kind == VALUE_DECIMAL)
		return value->numeric;
	if (value->kind <= VALUE_LONG)
		return int64_to_numeric(coerce_long(value));
	text = trimmed_text(value);
	end = skip_number(skip_sign(text), DIGITS, 'e');
	if (!end || *end != '\0')
		report_no_number(text, "a decimal number");
	return decimal_parse(text);
}

Value *
coerce_elements(Value *value)
{
	Value *list;

	if (value->kind == VALUE_LIST)
		return value;
	list = value_list(NULL, 0);
	list->authored = value->authored;
	if (value->kind == VALUE_MAP)
	{
		for (int i = 0; i < value->map.count; i++)
			value_list_append(list, value->map.entries[i].value);
	}
	else if (value_is_number(value))
	{
		for (int64 i = 0, count = coerce_long(value); i < count; i++)
			value_list_append(list, value_integer(i));
	}
	else
		value_list_append(list, value);
	return list;
}
