/*
 * date.c
 *	  The members of java.util.Date and of java.time's dates.
 *
 * A date is a string in ISO 8601, or a number of milliseconds since 1970.  Its form says which
 *class it stands for: a LocalDate, a LocalDateTime, or with an offset an OffsetDateTime.  One
 *without an offset is an instant in the connection's TimeZone.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/date.h"
#include "utils/datetime.h"
#include "utils/timestamp.h"

#include "javalib/builtin.h"
#include "value/coerce.h"
#include "value/scalar_forms.h"

#define DAYS_BEFORE_2000 (POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE)
#define DAY_PATTERN "0000-00-00"

typedef struct JavaDate
{
	Oid type;		 /* date, timestamp or timestamptz */
	Timestamp local; /* what a calendar and a clock show */
	int64 offset;	 /* of a timestamptz: microseconds east of Greenwich */
	bool is_typed;	 /* it binds as "type", and not as a string */
} JavaDate;

/* As a variant, a negative one subtracts. */
typedef enum DateField
{
	FIELD_YEAR = 1,
	FIELD_MONTH,
	FIELD_WEEK,
	FIELD_DAY,
	FIELD_HOUR,
	FIELD_MINUTE,
	FIELD_SECOND,
	FIELD_MILLI,
	FIELD_MONTH_NAME,
	FIELD_DAY_NAME,
	FIELD_DAY_OF_YEAR,
	FIELD_MONTH_LENGTH,
	FIELD_EPOCH_DAY
} DateField;

static Timestamp
parse_with(PGFunction input, const char *text)
{
	return DatumGetTimestamp(DirectFunctionCall3(input, CStringGetDatum(text),
												 ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1)));
}

static inline Timestamp
convert_with(PGFunction cast, Timestamp time)
{
	return DatumGetTimestamp(DirectFunctionCall1(cast, TimestampGetDatum(time)));
}

static bool
begins_with_day(const char *text)
{
	for (const char *pattern = DAY_PATTERN; *pattern != '\0'; pattern++, text++)
		if (*pattern == '0' ? *text < '0' || *text > '9' : *text != *pattern)
			return false;
	return true;
}

static JavaDate
call_date(const BuiltinCall *call, int position)
{
	Value *value = call_present(call, position);
	const char *text = value->kind == VALUE_STRING ? value_to_cstring(value) : "";
	JavaDate date = {TIMESTAMPTZOID, .is_typed = type_is_datetime(value->sql_type)};

	if (value_is_number(value))
	{
		TimestampTz instant = instant_from_millis(value);

		date.local = convert_with(timestamptz_timestamp, instant);
		date.offset = date.local - instant;
		return date;
	}
	if (!begins_with_day(text))
		ereport(ERROR, errcode(ERRCODE_INVALID_DATETIME_FORMAT),
				errmsg("%s() needs a date but was given %s that is none", call->name,
					   value_kind_name(value)),
				errhint("Write a date as \"2024-03-05\", \"2024-03-05T10:00:00\" or "
						"\"2024-03-05T10:00:00Z\"."));
	date.local = parse_with(timestamp_in, text);
	if (datetime_has_offset(text))
		date.offset = date.local - parse_with(timestamptz_in, text);
	else
		date.type = strlen(text) == strlen(DAY_PATTERN) ? DATEOID : TIMESTAMPOID;
	return date;
}

static TimestampTz
instant_of(const JavaDate *date)
{
	return date->type == TIMESTAMPTZOID ? date->local - date->offset
										: convert_with(timestamp_timestamptz, date->local);
}

static int64
floor_divide(int64 dividend, int64 divisor)
{
	return dividend / divisor - (dividend % divisor < 0);
}

static struct pg_tm
fields_of(const JavaDate *date, fsec_t *fraction)
{
	struct pg_tm fields;

	if (timestamp2tm(date->local, NULL, &fields, fraction, NULL, NULL) != 0 || fields.tm_year < 1 ||
		fields.tm_year > 9999)
		ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE),
				errmsg("date in an expression is not within the years 1 to 9999"));
	return fields;
}

static void
append_offset(StringInfo text, int64 offset)
{
	int seconds = abs((int) (offset / USECS_PER_SEC));

	if (seconds == 0)
		appendStringInfoChar(text, 'Z');
	else
		appendStringInfo(text, "%c%02d:%02d", offset < 0 ? '-' : '+', seconds / SECS_PER_HOUR,
						 seconds % SECS_PER_HOUR / SECS_PER_MINUTE);
	if (seconds % SECS_PER_MINUTE != 0)
		appendStringInfo(text, ":%02d", seconds % SECS_PER_MINUTE);
}

/* As Java's toString writes it. */
static Value *
date_value(JavaDate date)
{
	fsec_t fraction;
	struct pg_tm fields = fields_of(&date, &fraction);
	StringInfoData text;
	Value *value;
	bool isnull;

	initStringInfo(&text);
	appendStringInfo(&text, "%04d-%02d-%02d", fields.tm_year, fields.tm_mon, fields.tm_mday);
	if (date.type != DATEOID)
		appendStringInfo(&text, "T%02d:%02d", fields.tm_hour, fields.tm_min);
	if (fields.tm_sec != 0 || fraction != 0)
		appendStringInfo(&text, ":%02d", fields.tm_sec);
	if (fraction % 1000 != 0)
		appendStringInfo(&text, ".%06d", fraction);
	else if (fraction != 0)
		appendStringInfo(&text, ".%03d", fraction / 1000);
	if (date.type == TIMESTAMPTZOID)
		append_offset(&text, date.offset);

	value = value_cstring(pstrdup(text.data));
	pfree(text.data);
	if (date.is_typed)
	{
		value->sql_datum = value_to_datum(value, date.type, &isnull);
		value->sql_type = date.type;
	}
	return value;
}

/* The variant is the microseconds in a unit. */
static Value *
date_since_1970(const BuiltinCall *call)
{
	JavaDate date = call_date(call, 0);

	return value_long(floor_divide(instant_of(&date), call->variant) +
					  DAYS_BEFORE_2000 * (USECS_PER_DAY / call->variant));
}

/* The variant is the sign for which it is true. */
static Value *
date_compare(const BuiltinCall *call)
{
	JavaDate left = call_date(call, 0);
	JavaDate right = call_date(call, 1);
	bool are_local = left.type != TIMESTAMPTZOID && right.type != TIMESTAMPTZOID;
	int64 a = are_local ? left.local : instant_of(&left);
	int64 b = are_local ? right.local : instant_of(&right);

	return value_bool((a > b) - (a < b) == call->variant);
}

static Value *
date_plus(const BuiltinCall *call)
{
	static const struct
	{
		int months;
		int64 time;
	} units[] = {[FIELD_YEAR] = {MONTHS_PER_YEAR},		[FIELD_MONTH] = {1},
				 [FIELD_WEEK] = {0, 7 * USECS_PER_DAY}, [FIELD_DAY] = {0, USECS_PER_DAY},
				 [FIELD_HOUR] = {0, USECS_PER_HOUR},	[FIELD_MINUTE] = {0, USECS_PER_MINUTE},
				 [FIELD_SECOND] = {0, USECS_PER_SEC},	[FIELD_MILLI] = {0, 1000}};
	JavaDate date = call_date(call, 0);
	int field = abs(call->variant);
	int64 count = coerce_long(call->args[1]);
	int64 most = units[field].time ? USECS_PER_DAY * 366 * 10000 / units[field].time
								   : 10000 * MONTHS_PER_YEAR;
	Interval interval = {0};

	/* More would leave the years that a date may have, which date_value reports. */
	count = Max(Min(count, most), -most) * (call->variant < 0 ? -1 : 1);
	interval.month = (int32) (count * units[field].months);
	interval.time = count * units[field].time;
	date.local = DatumGetTimestamp(DirectFunctionCall2(
		timestamp_pl_interval, TimestampGetDatum(date.local), IntervalPGetDatum(&interval)));
	if (date.type == DATEOID && field >= FIELD_HOUR)
		date.type = TIMESTAMPOID;
	return date_value(date);
}

static Value *
date_field(const BuiltinCall *call)
{
	static const char *const month_names[] = {"JANUARY",   "FEBRUARY", "MARCH",	   "APRIL",
											  "MAY",	   "JUNE",	   "JULY",	   "AUGUST",
											  "SEPTEMBER", "OCTOBER",  "NOVEMBER", "DECEMBER"};
	static const char *const day_names[] = {"SUNDAY",	"MONDAY", "TUESDAY", "WEDNESDAY",
											"THURSDAY", "FRIDAY", "SATURDAY"};
	JavaDate date = call_date(call, 0);
	fsec_t fraction;
	struct pg_tm fields = fields_of(&date, &fraction);
	int day = date2j(fields.tm_year, fields.tm_mon, fields.tm_mday);
	const int numbers[] = {[FIELD_YEAR] = fields.tm_year,
						   [FIELD_MONTH] = fields.tm_mon,
						   [FIELD_DAY] = fields.tm_mday,
						   [FIELD_HOUR] = fields.tm_hour,
						   [FIELD_MINUTE] = fields.tm_min,
						   [FIELD_SECOND] = fields.tm_sec,
						   [FIELD_DAY_OF_YEAR] = day - date2j(fields.tm_year, 1, 1) + 1,
						   [FIELD_MONTH_LENGTH] =
							   day_tab[isleap(fields.tm_year)][fields.tm_mon - 1],
						   [FIELD_EPOCH_DAY] = day - UNIX_EPOCH_JDATE};

	if (call->variant == FIELD_MONTH_NAME)
		return value_cstring(month_names[fields.tm_mon - 1]);
	if (call->variant == FIELD_DAY_NAME)
		return value_cstring(day_names[j2day(day)]);
	return value_integer(numbers[call->variant]);
}

/* The variant is the new type. */
static Value *
date_convert(const BuiltinCall *call)
{
	JavaDate date = call_date(call, 0);

	if (call->variant == TIMESTAMPTZOID)
		date.local = instant_of(&date);
	if (call->variant == DATEOID)
		date.local = floor_divide(date.local, USECS_PER_DAY) * USECS_PER_DAY;
	return date_value((JavaDate){call->variant, date.local, 0, date.is_typed});
}

static Value *
date_at_time(const BuiltinCall *call)
{
	JavaDate date = call_date(call, 0);
	int parts[] = {0, 0, 0};

	for (int i = 1; i < call->nargs; i++)
		parts[i - 1] = call_int(call, i);
	date.local =
		floor_divide(date.local, USECS_PER_DAY) * USECS_PER_DAY +
		DatumGetTimeADT(DirectFunctionCall3(make_time, Int32GetDatum(parts[0]),
											Int32GetDatum(parts[1]), Float8GetDatum(parts[2])));
	date.type = TIMESTAMPOID;
	return date_value(date);
}

static Value *
date_with_day(const BuiltinCall *call)
{
	JavaDate date = call_date(call, 0);
	fsec_t fraction;
	struct pg_tm fields = fields_of(&date, &fraction);
	int day = call_int(call, 1);

	if (day < 1 || day > day_tab[isleap(fields.tm_year)][fields.tm_mon - 1])
		ereport(ERROR, errcode(ERRCODE_DATETIME_FIELD_OVERFLOW),
				errmsg("the month has no day %d", day));
	date.local += (day - fields.tm_mday) * USECS_PER_DAY;
	return date_value(date);
}

const Builtin date_methods[] = {
	{"getTime", 0, 0, date_since_1970, 1000},
	{"toEpochMilli", 0, 0, date_since_1970, 1000},
	{"getEpochSecond", 0, 0, date_since_1970, USECS_PER_SEC},
	{"toEpochSecond", 0, 0, date_since_1970, USECS_PER_SEC},
	{"before", 1, 1, date_compare, -1},
	{"isBefore", 1, 1, date_compare, -1},
	{"isEqual", 1, 1, date_compare, 0},
	{"after", 1, 1, date_compare, 1},
	{"isAfter", 1, 1, date_compare, 1},
	{"plusYears", 1, 1, date_plus, FIELD_YEAR},
	{"minusYears", 1, 1, date_plus, -FIELD_YEAR},
	{"plusMonths", 1, 1, date_plus, FIELD_MONTH},
	{"minusMonths", 1, 1, date_plus, -FIELD_MONTH},
	{"plusWeeks", 1, 1, date_plus, FIELD_WEEK},
	{"minusWeeks", 1, 1, date_plus, -FIELD_WEEK},
	{"plusDays", 1, 1, date_plus, FIELD_DAY},
	{"minusDays", 1, 1, date_plus, -FIELD_DAY},
	{"plusHours", 1, 1, date_plus, FIELD_HOUR},
	{"minusHours", 1, 1, date_plus, -FIELD_HOUR},
	{"plusMinutes", 1, 1, date_plus, FIELD_MINUTE},
	{"minusMinutes", 1, 1, date_plus, -FIELD_MINUTE},
	{"plusSeconds", 1, 1, date_plus, FIELD_SECOND},
	{"minusSeconds", 1, 1, date_plus, -FIELD_SECOND},
	{"plusMillis", 1, 1, date_plus, FIELD_MILLI},
	{"minusMillis", 1, 1, date_plus, -FIELD_MILLI},
	{"getYear", 0, 0, date_field, FIELD_YEAR},
	{"getMonthValue", 0, 0, date_field, FIELD_MONTH},
	{"getMonth", 0, 0, date_field, FIELD_MONTH_NAME},
	{"getDayOfMonth", 0, 0, date_field, FIELD_DAY},
	{"getDayOfWeek", 0, 0, date_field, FIELD_DAY_NAME},
	{"getDayOfYear", 0, 0, date_field, FIELD_DAY_OF_YEAR},
	{"getHour", 0, 0, date_field, FIELD_HOUR},
	{"getMinute", 0, 0, date_field, FIELD_MINUTE},
	{"getSecond", 0, 0, date_field, FIELD_SECOND},
	{"lengthOfMonth", 0, 0, date_field, FIELD_MONTH_LENGTH},
	{"toEpochDay", 0, 0, date_field, FIELD_EPOCH_DAY},
	{"toLocalDate", 0, 0, date_convert, DATEOID},
	{"toLocalDateTime", 0, 0, date_convert, TIMESTAMPOID},
	{"toInstant", 0, 0, date_convert, TIMESTAMPTZOID},
	{"atStartOfDay", 0, 0, date_at_time},
	{"atTime", 2, 3, date_at_time},
	{"withDayOfMonth", 1, 1, date_with_day},
	{NULL},
};
