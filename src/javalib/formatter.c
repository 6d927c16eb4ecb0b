/*
 * formatter.c
 *	  String.format, for %s, %d, %f, %n and %%, with a position, a width and a precision.
 */
#include "postgres.h"

#include "javalib/builtin.h"
#include "value/coerce.h"
#include "value/decimal.h"

#define DEFAULT_PRECISION 6

/* A larger width or precision is taken as this, which no memory limit lets through. */
#define MAX_FIELD_NUMBER 1000000000

typedef struct Specifier
{
	int position; /* from 1, or -1 for the next in turn */
	bool left_aligned;
	bool zero_padded;
	int width;
	int precision; /* or -1 */
	int conversion;
} Specifier;

static bool
accept_unit(Utf16 format, int *next, char unit)
{
	if (*next >= format.length || format.units[*next] != unit)
		return false;
	(*next)++;
	return true;
}

static int
read_number(Utf16 format, int *next)
{
	int64 number = 0;

	while (*next < format.length && format.units[*next] >= '0' && format.units[*next] <= '9')
	{
		number = number * 10 + format.units[(*next)++] - '0';
		number = Min(number, MAX_FIELD_NUMBER);
	}
	return (int) number;
}

/* After a "%". */
static Specifier
read_specifier(Utf16 format, int *next)
{
	int start = *next;
	Specifier specifier = {.position = read_number(format, next)};

	if (!accept_unit(format, next, '$'))
	{
		specifier.position = -1;
		*next = start;
	}
	specifier.left_aligned = accept_unit(format, next, '-');
	specifier.zero_padded = !specifier.left_aligned && accept_unit(format, next, '0');
	specifier.width = read_number(format, next);
	specifier.precision = accept_unit(format, next, '.') ? read_number(format, next) : -1;
	specifier.conversion = *next < format.length ? format.units[(*next)++] : 0;
	return specifier;
}

static Utf16
convert_argument(const Specifier *specifier, Value *value)
{
	int scale = specifier->precision < 0 ? DEFAULT_PRECISION : specifier->precision;
	Utf16 text;

	if (specifier->conversion == 's' || value->kind == VALUE_NULL)
	{
		text = utf16_of(value);
		if (specifier->precision >= 0)
			text.length = Min(text.length, specifier->precision);
		return text;
	}
	if (!value_is_number(value) || (specifier->conversion == 'd' && value->kind > VALUE_BIGINT))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("cannot format \"%s\" with %%%c", value_to_cstring(value),
					   specifier->conversion));
	if (specifier->conversion == 'f')
		value = value_cstring(decimal_plain_text(
			decimal_divide(coerce_decimal(value), int64_to_numeric(1), scale, ROUND_HALF_UP)));
	return utf16_of(value);
}

static void
append_padded(Utf16 *out, Utf16 text, const Specifier *specifier)
{
	int before = specifier->left_aligned ? text.length : 0;

	if (specifier->zero_padded && text.length > 0 && text.units[0] == '-')
		before = 1;
	value_reserve(specifier->width * sizeof(uint16));
	utf16_append_range(out, text, 0, before);
	for (int i = text.length; i < specifier->width; i++)
		utf16_append(out, specifier->zero_padded ? '0' : ' ');
	utf16_append_range(out, text, before, text.length);
}

static void
append_field(Utf16 *out, const Specifier *specifier, const Value *arguments, int *used)
{
	int position = specifier->position;

	switch (specifier->conversion)
	{
		case '%':
			utf16_append(out, '%');
			break;
		case 'n':
			utf16_append(out, '\n');
			break;
		case 's':
		case 'd':
		case 'f':
			if (position < 0)
				position = ++*used;
			if (position < 1 || position > arguments->list.count)
				ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
						errmsg("format() has no argument %d", position));
			append_padded(out, convert_argument(specifier, arguments->list.items[position - 1]),
						  specifier);
			break;
		default:
			ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
					errmsg("format() knows only %%s, %%d, %%f, %%n and %%%%"));
	}
}

Value *
java_format(const BuiltinCall *call)
{
	Utf16 format = call_text(call, 0);
	Value *arguments = call_varargs(call, 1);
	Utf16 out = {0};
	int used = 0;

	for (int next = 0; next < format.length;)
	{
		if (accept_unit(format, &next, '%'))
		{
			Specifier specifier = read_specifier(format, &next);

			append_field(&out, &specifier, arguments, &used);
		}
		else
			utf16_append(&out, format.units[next++]);
	}
	return utf16_to_value(out);
}
