/*
 * scalar_forms.c
 *	  Reads dates, bytes and numbers as JSON libraries write them.
 */
#include "postgres.h"

#include <math.h>

#include "common/int.h"
#include "common/shortest_dec.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/datetime.h"
#include "utils/timestamp.h"

#include "compat.h"
#include "util/words.h"
#include "value/coerce.h"
#include "value/scalar_forms.h"

#define BASE64_DIGITS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
#define MILLIS_BEFORE_2000 ((int64) (POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE) * SECS_PER_DAY * 1000)

static inline Datum
call_input(PGFunction input, const char *text)
{
	return DirectFunctionCall3(input, CStringGetDatum(text), ObjectIdGetDatum(InvalidOid),
							   Int32GetDatum(-1));
}

char *
value_literal_text(Value *value)
{
	Jsonb *jsonb;

	if (value->kind == VALUE_DOUBLE)
		return double_to_shortest_decimal(value->real);
	if (value->kind == VALUE_DECIMAL)
		return DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(value->numeric)));
	if (value->kind < VALUE_LIST)
		return value_to_cstring(value);
	jsonb = value_to_jsonb(value);
	return JsonbToCString(NULL, &jsonb->root, (int) VARSIZE(jsonb));
}

char *
scalar_form_compact_json(Value *value)
{
	Jsonb *jsonb = value_to_jsonb(value);
	char *text = JsonbToCString(NULL, &jsonb->root, (int) VARSIZE(jsonb));
	char *out = text;
	bool quoted = false;

	for (const char *in = text; *in != '\0'; in++)
	{
		quoted ^= *in == '"';
		if (*in == '\\')
			*out++ = *in++;
		if (quoted || *in != ' ')
			*out++ = *in;
	}
	*out = '\0';
	return text;
}

static inline bool
is_long(const Value *value)
{
	return value->kind == VALUE_INT || value->kind == VALUE_LONG;
}

/* Some clients write 2 as 2.0. */
static Value *
without_zero_fraction(Value *number)
{
	if (number->kind != VALUE_DECIMAL && (number->kind != VALUE_DOUBLE || !isfinite(number->real)))
		return number;
	return value_from_numeric(DatumGetNumeric(DirectFunctionCall1(
		numeric_trim_scale, call_input(numeric_in, value_literal_text(number)))));
}

/* 0.1 fits a real, since the nearest real is written as 0.1. */
static bool
fits_float(Value *number, Oid type)
{
	const char *text = value_literal_text(number);
	double real = type == FLOAT4OID ? strtof(text, NULL) : strtod(text, NULL);
	const char *shortest;

	if (!isfinite(real))
		return false;
	shortest = type == FLOAT4OID ? float_to_shortest_decimal((float) real)
								 : double_to_shortest_decimal(real);
	return DatumGetBool(DirectFunctionCall2(numeric_eq, call_input(numeric_in, text),
											call_input(numeric_in, shortest)));
}

bool
number_fits_type(Value *number, Oid type)
{
	if (type == NUMERICOID)
		return true;
	if (!type_is_integer(type))
		return (is_long(number) && number->integer == (int16) number->integer) ||
			   fits_float(number, type);
	number = without_zero_fraction(number);
	return is_long(number) &&
		   (type == INT8OID || number->integer == (type == INT4OID ? (int32) number->integer
																   : (int16) number->integer));
}

char *
scalar_form_text(Value *value, Oid type)
{
	if (value->kind == VALUE_BOOL && (type_is_integer(type) || type == NUMERICOID))
		return pstrdup(value->boolean ? "1" : "0");
	return value_literal_text(
		type_is_integer(type) || type == BOOLOID ? without_zero_fraction(value) : value);
}

bool
datetime_has_offset(const char *text)
{
	char buffer[MAXDATELEN + MAXDATEFIELDS];
	char *fields[MAXDATEFIELDS];
	int types[MAXDATEFIELDS];
	int count;

	if (ParseDateTime(text, buffer, sizeof(buffer), fields, types, MAXDATEFIELDS, &count) != 0)
		return false;

	/* An offset right after the day, as in 2024-03-05+02:00, makes no instant. */
	for (int i = 2; i < count; i++)
	{
		/* In 20240305T100000-05, the time and its offset are one field, which looks like a date. */
		if (types[i] == DTK_TZ || (types[i] == DTK_DATE && strcmp(fields[i - 1], "t") == 0) ||
			strcmp(fields[i], "z") == 0 || strcmp(fields[i], "utc") == 0 ||
			strcmp(fields[i], "gmt") == 0)
			return true;
	}
	return false;
}

TimestampTz
instant_from_millis(Value *number)
{
	Value *whole = without_zero_fraction(number);
	int64 instant;

	if (!is_long(whole) || pg_sub_s64_overflow(whole->integer, MILLIS_BEFORE_2000, &instant) ||
		pg_mul_s64_overflow(instant, 1000, &instant) || !IS_VALID_TIMESTAMP(instant))
		ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE),
				errmsg("number is not a time in milliseconds since 1970"),
				errhint("Pass a whole number, or a string such as \"2024-03-05T10:00:00Z\"."));
	return instant;
}

/* As the casts from timestamptz do.  Only for a date or a timestamp can the instant be infinite. */
static Datum
cast_instant(Datum instant, Oid type, int32 typmod)
{
	Datum scale = Int32GetDatum(typmod);

	switch (type)
	{
		case DATEOID:
			return DirectFunctionCall1(timestamptz_date, instant);
		case TIMEOID:
			return DirectFunctionCall2(time_scale, DirectFunctionCall1(timestamptz_time, instant),
									   scale);
		case TIMETZOID:
			return DirectFunctionCall2(timetz_scale,
									   DirectFunctionCall1(timestamptz_timetz, instant), scale);
		case TIMESTAMPOID:
			return DirectFunctionCall2(timestamp_scale,
									   DirectFunctionCall1(timestamptz_timestamp, instant), scale);
		default:
			return DirectFunctionCall2(timestamptz_scale, instant, scale);
	}
}

static bool
read_datetime(Value *value, Oid type, int32 typmod, const DeclaredType *declared, Datum *result)
{
	bool is_number = value_is_number(value);
	bool is_stamp = type == TIMESTAMPOID || type == TIMESTAMPTZOID;

	/* Of Java's types for a day, only a Date is written as milliseconds. */
	bool cuts_time = is_stamp && declared->type == DATEOID && (is_number || declared->is_util_date);
	Datum instant;

	if (is_number && !type_is_datetime(declared->type))
		ereport(ERROR, errcode(ERRCODE_INVALID_DATETIME_FORMAT),
				errmsg("cannot convert a number to type %s", format_type_be(type)),
				errhint("For milliseconds since 1970, add jdbcType=TIMESTAMP.  Or pass a string "
						"such as \"2024-03-05T10:00:00Z\"."));
	if (is_number)
		instant = TimestampTzGetDatum(instant_from_millis(value));
	else if (cuts_time || ((type == TIMESTAMPOID || type == DATEOID) &&
						   datetime_has_offset(value_to_cstring(value))))
		instant = call_input(timestamptz_in, value_to_cstring(value));
	else
		return false;
	if (cuts_time)
		instant = DirectFunctionCall1(date_timestamptz, cast_instant(instant, DATEOID, -1));
	*result = cast_instant(instant, type, typmod);
	return true;
}

text *
scalar_form_base64(Datum bytes)
{
	text *encoded =
		DatumGetTextP(DirectFunctionCall2(binary_encode, bytes, CStringGetTextDatum("base64")));
	const char *end = (char *) encoded + VARSIZE(encoded);
	char *out = VARDATA(encoded);

	for (const char *in = out; in < end; in++)
		if (*in != '\n')
			*out++ = *in;
	SET_VARSIZE(encoded, out - (char *) encoded);
	return encoded;
}

/* MIME's line breaks may come between the digits. */
static bool
is_base64(const char *text)
{
	Size length = strspn(text, BASE64_DIGITS "\r\n");
	Size padding = strspn(text + length, "=");
	const char *rest = text + length + padding;
	Size count = padding;

	for (Size i = 0; i < length; i++)
		count += text[i] != '\r' && text[i] != '\n';
	return rest[strspn(rest, "\r\n")] == '\0' && padding <= 2 && count % 4 == 0;
}

static bool
read_base64(Value *string, Conversion *conversion, Datum *result)
{
	const char *text = value_to_cstring(string);

	if (*text == '\0' || strncmp(text, "\\x", 2) == 0)
		return false;
	if (conversion->declared.type != BYTEAOID)
	{
		if (is_base64(text))
			conversion->ambiguity = AMBIGUITY_BASE64;
		return false;
	}
	if (!is_base64(text))
		ereport(
			ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION), errmsg("string is not base64"),
			errhint("Pass bytes as base64 with its padding, or as hexadecimal digits after \\x."));
	*result = DirectFunctionCall2(binary_decode, CStringGetTextDatum(text),
								  CStringGetTextDatum("base64"));
	return true;
}

/* Java's bytes are signed, and JavaScript's are not. */
static Datum
read_byte_list(const Value *list)
{
	bytea *bytes = value_alloc(VARHDRSZ + list->list.count);

	SET_VARSIZE(bytes, VARHDRSZ + list->list.count);
	for (int i = 0; i < list->list.count; i++)
	{
		const Value *item = list->list.items[i];

		if (!is_long(item) || item->integer < PG_INT8_MIN || item->integer > PG_UINT8_MAX)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("item at index %d of the list is not a byte", i),
					errhint("Pass whole numbers from -128 to 255."));
		VARDATA(bytes)[i] = (char) item->integer;
	}
	return PointerGetDatum(bytes);
}

/* Takes one or two digits and what parts the fields of a date.  Returns 0 if they are not there. */
static int
take_date_field(const char **at)
{
	Size ndigits = strspn(*at, "0123456789");
	const char *start = *at;

	if (ndigits < 1 || ndigits > 2 || start[ndigits] == '\0' || !strchr("./-", start[ndigits]))
		return 0;
	*at += ndigits + 1;
	return (int) strtol(start, NULL, 10);
}

/* Month first is the server's default, so unlike any other order it may be nobody's choice. */
static bool
may_have_day_first(Value *value, Oid type)
{
	const char *at;
	int first;
	int second;

	if (value->kind != VALUE_STRING || DateOrder != DATEORDER_MDY || type == TIMEOID ||
		type == TIMETZOID)
		return false;
	at = words_trim(value->string.data, value->string.length);
	first = take_date_field(&at);
	second = take_date_field(&at);
	return first != second && Min(first, second) > 0 && Max(first, second) <= MONTHS_PER_YEAR;
}

bool
scalar_form_read(Value *value, Oid type, int32 typmod, Conversion *conversion, Datum *result)
{
	if (type_is_datetime(type))
	{
		if (may_have_day_first(value, type))
			conversion->ambiguity = AMBIGUITY_DAY_FIRST;
		return read_datetime(value, type, typmod, &conversion->declared, result);
	}
	if (type != BYTEAOID)
		return false;
	if (value_is_number(value) || value->kind == VALUE_BOOL)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("cannot convert a number or a boolean to type bytea"),
				errhint("Pass bytes as a string, or as a list of numbers."));
	if (value->kind != VALUE_LIST)
		return value->kind == VALUE_STRING && read_base64(value, conversion, result);
	*result = read_byte_list(value);
	return true;
}
