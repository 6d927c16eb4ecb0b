/*
 * to_string.c
 *	  Writes values as Java's toString does, and joins them without losing who wrote each byte.
 */
#include "postgres.h"

#include <math.h>

#include "common/shortest_dec.h"
#include "utils/builtins.h"

#include "util/limit.h"
#include "value/utf16.h"

/* Below these powers of ten, Double and BigDecimal write an exponent. */
#define DOUBLE_MIN_PLAIN (-3)
#define DOUBLE_MAX_PLAIN 6
#define DECIMAL_MIN_PLAIN (-6)

static Value *
integer_string(int64 integer)
{
	char *digits = value_alloc(MAXINT8LEN + 1);

	return value_string(digits, pg_lltoa(integer, digits));
}

/* Stores the significant digits of a positive number, and returns the first one's power of ten. */
static int
shortest_digits(double real, char *digits)
{
	char text[DOUBLE_SHORTEST_DECIMAL_LEN];
	const char *next = text;
	int exponent;
	int count = 0;

	double_to_shortest_decimal_buf(real, text);
	exponent = (int) strcspn(text, ".e") - 1;
	for (; *next && *next != 'e'; next++)
	{
		if (*next == '0' && count == 0)
			exponent--;
		else if (*next != '.')
			digits[count++] = *next;
	}
	while (count > 1 && digits[count - 1] == '0')
		count--;
	digits[count] = '\0';
	return *next ? exponent + (int) strtol(next + 1, NULL, 10) : exponent;
}

static const char *
double_text(double real)
{
	const char *sign = signbit(real) ? "-" : "";
	char digits[DOUBLE_SHORTEST_DECIMAL_LEN] = {0};
	int exponent;
	int missing;

	if (isnan(real))
		return "NaN";
	if (isinf(real) || real == 0)
		return psprintf("%s%s", sign, real == 0 ? "0.0" : "Infinity");
	exponent = shortest_digits(fabs(real), digits);
	if (exponent < DOUBLE_MIN_PLAIN || exponent > DOUBLE_MAX_PLAIN)
		return psprintf("%s%c.%sE%d", sign, digits[0], digits[1] ? digits + 1 : "0", exponent);
	if (exponent < 0)
		return psprintf("%s0.%.*s%s", sign, -exponent - 1, "00", digits);
	missing = exponent + 1 - (int) strlen(digits);
	if (missing >= 0)
		return psprintf("%s%s%.*s.0", sign, digits, missing, "000000");
	return psprintf("%s%.*s.%s", sign, exponent + 1, digits, digits + exponent + 1);
}

static const char *
numeric_text(Numeric numeric)
{
	const char *text = DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(numeric)));
	const char *magnitude = text + (text[0] == '-');
	const char *digits;
	int exponent;

	value_reserve(strlen(text));
	if (strncmp(magnitude, "0.", 2) != 0)
		return text;
	digits = magnitude + 2;
	while (digits[0] == '0' && digits[1])
		digits++;
	exponent = (int) (magnitude + 1 - digits);
	if (exponent >= DECIMAL_MIN_PLAIN)
		return text;
	return psprintf("%s%c%s%sE%d", text[0] == '-' ? "-" : "", digits[0], digits[1] ? "." : "",
					digits + 1, exponent);
}

static Value *
char_string(pg_wchar code_point)
{
	Utf16 text = {0};

	utf16_append(&text, code_point);
	return utf16_to_value(text);
}

static void append_member(StringInfo out, Value *value, int depth);

static void
append_entry(StringInfo out, const ValueEntry *entry, int depth)
{
	append_member(out, entry->key, depth);
	appendStringInfoChar(out, '=');
	append_member(out, entry->value, depth);
}

static void
append_member(StringInfo out, Value *value, int depth)
{
	bool is_list = value->kind == VALUE_LIST;

	if (value->kind < VALUE_LIST)
	{
		value = value_to_string(value);
		value_reserve(value->string.length);
		appendBinaryStringInfo(out, value->string.data, value->string.length);
		return;
	}
	limit_check_depth(++depth, "value");
	value_reserve(sizeof("[], "));
	if (value->kind == VALUE_ENTRY)
	{
		append_entry(out, &value->entry, depth);
		return;
	}
	appendStringInfoChar(out, is_list ? '[' : '{');
	for (int i = 0; i < (is_list ? value->list.count : value->map.count); i++)
	{
		if (i > 0)
			appendStringInfoString(out, ", ");
		if (is_list)
			append_member(out, value->list.items[i], depth);
		else
			append_entry(out, &value->map.entries[i], depth);
	}
	appendStringInfoChar(out, is_list ? ']' : '}');
}

static Value *
make_string(Value *value)
{
	StringInfoData out;

	switch (value->kind)
	{
		case VALUE_NULL:
			return value_cstring("null");
		case VALUE_BOOL:
			return value_cstring(value->boolean ? "true" : "false");
		case VALUE_CHAR:
			return char_string((pg_wchar) value->integer);
		case VALUE_INT:
		case VALUE_LONG:
			return integer_string(value->integer);
		case VALUE_DOUBLE:
			return value_cstring(double_text(value->real));
		case VALUE_BIGINT:
		case VALUE_DECIMAL:
			return value_cstring(numeric_text(value->numeric));
		default:
			initStringInfo(&out);
			append_member(&out, value, 0);
			return value_string(out.data, out.len);
	}
}

Value *
value_to_string(Value *value)
{
	Value *string;

	if (value->kind == VALUE_STRING)
		return value;
	string = make_string(value);
	string->authored = value_wholly_authored(value);
	return string;
}

char *
value_to_cstring(Value *value)
{
	Value *string = value_to_string(value);
	char *copy = value_alloc(string->string.length + 1);

	memcpy(copy, string->string.data, string->string.length);
	copy[string->string.length] = '\0';
	return copy;
}

/* Both arrays of flags that value.h describes, for the joined strings. */
static const bool *
join_flags(Value **strings, int count, Size length)
{
	bool *flags =
		memset(value_alloc((2 * length + 1) * sizeof(bool)), 0, (2 * length + 1) * sizeof(bool));
	bool *authored = flags;
	bool *empty = flags + length;

	for (int i = 0; i < count; i++)
	{
		const Value *part = strings[i];
		int size = part->string.length;

		if (part->string.authored != NULL)
		{
			memcpy(authored, part->string.authored, size * sizeof(bool));
			for (int at = 0; at <= size; at++)
				empty[at] |= value_has_empty_part_at(part, at);
		}
		else if (part->authored)
			memset(authored, true, size * sizeof(bool));
		else if (size == 0)
			*empty = true;
		authored += size;
		empty += size;
	}
	return flags;
}

Value *
value_concat(Value **parts, int count)
{
	Value **strings = value_alloc(count * sizeof(Value *));
	Size length = 0;
	bool all_authored = true;
	bool any_authored = false;
	char *data;
	Value *result;

	for (int i = 0; i < count; i++)
	{
		strings[i] = value_to_string(value_for_text(parts[i]));
		length += strings[i]->string.length;
		all_authored &= strings[i]->authored;
		any_authored |= strings[i]->authored || strings[i]->string.authored != NULL;
	}
	data = value_alloc(length);
	result = value_string(data, (int) length);
	for (int i = 0; i < count; i++)
	{
		memcpy(data, strings[i]->string.data, strings[i]->string.length);
		data += strings[i]->string.length;
	}
	result->authored = all_authored;
	if (any_authored && !all_authored)
		result->string.authored = join_flags(strings, count, length);
	pfree(strings);
	return result;
}
