/*
 * scalar.c
 *	  The text of uuids, times and numerics, and the way to the server's own conversions.
 */
#include "postgres.h"

#include "catalog/pg_collation_d.h"
#include "catalog/pg_type_d.h"
#include "nodes/makefuncs.h"
#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/datetime.h"
#include "utils/json.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/uuid.h"

#include "emit/scalar.h"

#define DIGITS_PER_GROUP 4

StaticAssertDecl(SCALAR_TEXT_SIZE > MAXDATELEN, "a timestamp must fit");

#define PAIRS(tens)                                                                                \
	tens "0" tens "1" tens "2" tens "3" tens "4" tens "5" tens "6" tens "7" tens "8" tens "9"

const char scalar_digit_pairs[] = PAIRS("0") PAIRS("1") PAIRS("2") PAIRS("3") PAIRS("4") PAIRS("5")
	PAIRS("6") PAIRS("7") PAIRS("8") PAIRS("9");

int
scalar_uuid(Datum datum, char *out)
{
	static const char hex[] = "0123456789abcdef";
	const unsigned char *bytes = DatumGetUUIDP(datum)->data;
	char *at = out;

	for (int i = 0; i < UUID_LEN; i++)
	{
		if (i == 4 || i == 6 || i == 8 || i == 10)
			*at++ = '-';
		*at++ = hex[bytes[i] >> 4];
		*at++ = hex[bytes[i] & 0x0F];
	}
	return (int) (at - out);
}

static inline char *
put_digits(char *out, uint32 value, int width)
{
	for (int i = width - 1; i >= 0; i--, value /= 10)
		out[i] = (char) ('0' + value % 10);
	return out + width;
}

static inline char *
put_field(char *out, char separator, uint32 value)
{
	*out = separator;
	return put_digits(out + 1, value, 2);
}

static char *
put_date(char *out, int64 days)
{
	int year;
	int month;
	int day;

	j2date((int) (days + POSTGRES_EPOCH_JDATE), &year, &month, &day);
	return put_field(put_field(put_digits(out, year, 4), '-', month), '-', day);
}

static char *
put_time(char *out, int64 time)
{
	uint32 seconds = (uint32) (time / USECS_PER_SEC);
	uint32 fraction = (uint32) (time % USECS_PER_SEC);

	out = put_field(out, 'T', seconds / SECS_PER_HOUR);
	out = put_field(out, ':', seconds / SECS_PER_MINUTE % MINS_PER_HOUR);
	out = put_field(out, ':', seconds % SECS_PER_MINUTE);
	if (fraction == 0)
		return out;
	*out = '.';
	out = put_digits(out + 1, fraction, 6);
	while (out[-1] == '0')
		out--;
	return out;
}

/* From 0001-01-01 to 9999-12-31, where a date has no era and a year has four digits. */
static inline bool
is_ordinary_day(int64 days)
{
	return days >= -730119 && days <= 2921939;
}

int
scalar_datetime(Datum datum, Oid type, char *out)
{
	if (type == DATEOID && is_ordinary_day(DatumGetDateADT(datum)))
		return (int) (put_date(out, DatumGetDateADT(datum)) - out);
	if (type == TIMESTAMPOID)
	{
		int64 time = DatumGetTimestamp(datum) % USECS_PER_DAY;
		int64 days = DatumGetTimestamp(datum) / USECS_PER_DAY - (time < 0);

		if (is_ordinary_day(days))
			return (int) (put_time(put_date(out, days), time < 0 ? time + USECS_PER_DAY : time) -
						  out);
	}
	return (int) strlen(JsonEncodeDateTime(out, datum, type, NULL));
}

typedef struct NumericParts
{
	bool negative;
	int weight; /* of the first group */
	int scale;	/* decimal digits after the point */
	int ngroups;
	const char *groups; /* not aligned */
} NumericParts;

static inline NumericParts
split_numeric(Datum numeric)
{
	uint16 header = numeric_header(numeric);
	const char *data = VARDATA_ANY(DatumGetPointer(numeric));
	const char *end = data + VARSIZE_ANY_EXHDR(DatumGetPointer(numeric));
	NumericParts parts;

	if ((header & NUMERIC_KIND_MASK) == NUMERIC_KIND_SHORT)
	{
		parts.negative = (header & NUMERIC_SHORT_NEGATIVE) != 0;
		parts.scale = (header >> 7) & 0x3F;
		parts.weight = (header & 0x3F) - (header & 0x40);
		parts.groups = data + sizeof(uint16);
	}
	else
	{
		int16 weight;

		memcpy(&weight, data + sizeof(uint16), sizeof(weight));
		parts.negative = (header & NUMERIC_KIND_MASK) == NUMERIC_KIND_NEGATIVE;
		parts.scale = header & ~NUMERIC_KIND_MASK;
		parts.weight = weight;
		parts.groups = data + 2 * sizeof(uint16);
	}
	parts.ngroups = (int) ((end - parts.groups) / sizeof(int16));
	return parts;
}

static inline uint32
group_at(const NumericParts *parts, int position)
{
	int16 group = 0;

	if (position >= 0 && position < parts->ngroups)
		memcpy(&group, parts->groups + position * sizeof(int16), sizeof(group));
	return group;
}

Size
scalar_numeric_size(Datum numeric)
{
	NumericParts parts = split_numeric(numeric);

	return (Size) (Max(parts.weight, 0) + 3) * DIGITS_PER_GROUP + parts.scale;
}

Size
scalar_numeric(Datum numeric, char *out)
{
	NumericParts parts = split_numeric(numeric);
	uint32 first = parts.weight < 0 ? 0 : group_at(&parts, 0);
	char *at = out;

	if (parts.negative)
		*at++ = '-';
	at = scalar_first_group(at, first);
	for (int i = 1; i <= parts.weight; i++)
		at = scalar_group(at, group_at(&parts, i));
	if (parts.scale == 0)
		return at - out;

	*at++ = '.';
	for (int i = 0; i * DIGITS_PER_GROUP < parts.scale; i++)
		scalar_group(at + (Size) i * DIGITS_PER_GROUP, group_at(&parts, parts.weight + 1 + i));
	return at + parts.scale - out;
}

Size
scalar_big_number_size(Datum datum, DatumFormat format)
{
	return format == FORMAT_INT8 ? MAXINT8LEN + 1 : scalar_numeric_size(datum);
}

Size
scalar_big_number(Datum datum, DatumFormat format, char *out)
{
	return format == FORMAT_INT8 ? (Size) pg_lltoa(DatumGetInt64(datum), out)
								 : scalar_numeric(datum, out);
}

void
fallback_begin(Fallback *fallback)
{
	if (fallback->scratch == NULL)
		fallback->scratch =
			AllocSetContextCreate(fallback->memory, "pgbatis value", ALLOCSET_DEFAULT_SIZES);
	fallback->caller = MemoryContextSwitchTo(fallback->scratch);
}

void
fallback_end(Fallback *fallback)
{
	MemoryContextSwitchTo(fallback->caller);
	MemoryContextReset(fallback->scratch);
}

typedef struct Converter
{
	Oid type;
	FmgrInfo function;
} Converter;

/* A polymorphic function learns its argument's type from the expression that calls it. */
static Converter *
create_converter(Fallback *fallback, Oid function, Oid type)
{
	MemoryContext caller = MemoryContextSwitchTo(fallback->memory);
	Converter *converter = palloc(sizeof(Converter));
	FuncExpr *call = makeFuncExpr(function, get_func_rettype(function),
								  list_make1(makeNullConst(type, -1, InvalidOid)), InvalidOid,
								  InvalidOid, COERCE_EXPLICIT_CALL);

	converter->type = type;
	fmgr_info(function, &converter->function);
	fmgr_info_set_expr((Node *) call, &converter->function);
	fallback->functions = lappend(fallback->functions, converter);
	MemoryContextSwitchTo(caller);
	return converter;
}

Datum
fallback_convert(Fallback *fallback, Oid function, Datum datum, Oid type)
{
	ListCell *cell;

	foreach(cell, fallback->functions)
	{
		Converter *converter = lfirst(cell);

		if (converter->type == type && converter->function.fn_oid == function)
			return FunctionCall1(&converter->function, datum);
	}
	return FunctionCall1(&create_converter(fallback, function, type)->function, datum);
}
