/*
 * jsonb_conversion.c
 *	  Values from and to jsonb.
 *
 * Every call reads its parameters through here, so reading walks the stored formats of jsonb and
 * numeric directly, and makes one allocation for each array or object.  pg_upgrade keeps both
 * formats fixed.
 */
#include "postgres.h"

#include <math.h>

#include "common/int.h"
#include "utils/fmgrprotos.h"

#include "compat.h"
#include "util/limit.h"
#include "value/value.h"

/* The first word of a stored numeric; see numeric.c. */
#define NUMERIC_FORM_MASK 0xC000
#define NUMERIC_FORM_NEGATIVE 0x4000
#define NUMERIC_FORM_SHORT 0x8000
#define NUMERIC_LONG_SCALE 0x3FFF
#define NUMERIC_SHORT_NEGATIVE 0x2000
#define NUMERIC_SHORT_SCALE 0x1F80
#define NUMERIC_SHORT_WEIGHT 0x003F
#define NUMERIC_BASE 10000

/* Returns false if the whole number does not fit. */
static bool
read_digits(const uint16 *digits, int ndigits, int weight, bool negative, int64 *result)
{
	*result = 0;
	for (int i = 0; i <= weight; i++)
	{
		int64 digit = i < ndigits ? digits[i] : 0;

		if (pg_mul_s64_overflow(*result, NUMERIC_BASE, result) ||
			pg_add_s64_overflow(*result, negative ? -digit : digit, result))
			return false;
	}
	return true;
}

/* The numeric must be finite and have a four-byte header. */
static void
read_numeric(Numeric numeric, Value *out)
{
	const uint16 *words = (const uint16 *) VARDATA(numeric);
	int nwords = (int) ((VARSIZE(numeric) - VARHDRSZ) / sizeof(uint16));
	int form = words[0] & NUMERIC_FORM_MASK;
	int64 integer;
	bool fits;

	if (words[0] & (form == NUMERIC_FORM_SHORT ? NUMERIC_SHORT_SCALE : NUMERIC_LONG_SCALE))
	{
		*out = (Value){.kind = VALUE_DECIMAL, .numeric = numeric};
		return;
	}
	if (form == NUMERIC_FORM_SHORT)
		fits = read_digits(words + 1, nwords - 1, words[0] & NUMERIC_SHORT_WEIGHT,
						   (words[0] & NUMERIC_SHORT_NEGATIVE) != 0, &integer);
	else
		fits = read_digits(words + 2, nwords - 2, (int16) words[1], form == NUMERIC_FORM_NEGATIVE,
						   &integer);
	if (!fits)
		*out = (Value){.kind = VALUE_BIGINT, .numeric = numeric};
	else
		*out = (Value){.kind = integer == (int32) integer ? VALUE_INT : VALUE_LONG,
					   .integer = integer};
}

static inline Numeric
with_full_header(const void *numeric)
{
	return VARATT_IS_EXTENDED(numeric) ? DatumGetNumeric(PointerGetDatum(numeric))
									   : (Numeric) numeric;
}

Value *
value_from_numeric(Numeric numeric)
{
	Value *value;

	numeric = with_full_header(numeric);
	if (numeric_is_nan(numeric) || numeric_is_inf(numeric))
		return value_cstring(
			DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(numeric))));
	value = value_alloc(sizeof(Value));
	read_numeric(numeric, value);
	return value;
}

static void read_container(const JsonbContainer *container, Value *out, int depth);

/* Reads the child at *offset and moves past it.  Returns "space" or a shared constant. */
static inline Value *
read_child(JEntry entry, const char *base, uint32 *offset, Value *space, int depth)
{
	uint32 start = *offset;

	JBE_ADVANCE_OFFSET(*offset, entry);
	if (JBE_ISSTRING(entry))
		*space = (Value){.kind = VALUE_STRING, .string = {base + start, (int) (*offset - start)}};
	else if (JBE_ISNUMERIC(entry))
		read_numeric(with_full_header(base + INTALIGN(start)), space);
	else if (JBE_ISCONTAINER(entry))
		read_container((const JsonbContainer *) (base + INTALIGN(start)), space, depth + 1);
	else
		return JBE_ISNULL(entry) ? value_null() : value_bool(JBE_ISBOOL_TRUE(entry));
	return space;
}

static void
read_array(const JsonbContainer *container, Value *out, int depth)
{
	int count = JsonContainerSize(container);
	const char *base = (const char *) &container->children[count];
	Value *space = value_alloc(count * (sizeof(Value) + sizeof(Value *)));
	Value **items = (Value **) (space + count);
	uint32 offset = 0;

	for (int i = 0; i < count; i++)
		items[i] = read_child(container->children[i], base, &offset, space++, depth);
	*out = (Value){.kind = VALUE_LIST, .list = {items, count, count}};
}

static void
read_object(const JsonbContainer *container, Value *out, int depth)
{
	int count = JsonContainerSize(container);
	const JEntry *child = container->children;
	const char *base = (const char *) (child + count + count);
	Value *space = value_alloc(count * (2 * sizeof(Value) + sizeof(ValueEntry)));
	ValueEntry *entries = (ValueEntry *) (space + count + count);
	uint32 offset = 0;

	for (int i = 0; i < count; i++)
		entries[i].key = read_child(*child++, base, &offset, space++, depth);
	for (int i = 0; i < count; i++)
		entries[i].value = read_child(*child++, base, &offset, space++, depth);
	*out = (Value){.kind = VALUE_MAP, .map = {entries, count, count, true}};
}

static void
read_container(const JsonbContainer *container, Value *out, int depth)
{
	limit_check_depth(depth, "parameter");
	if (JsonContainerIsObject(container))
		read_object(container, out, depth);
	else
		read_array(container, out, depth);
}

static Value *
read_document(const JsonbContainer *container)
{
	Value *value = value_alloc(sizeof(Value));
	uint32 offset = 0;

	if (JsonContainerIsScalar(container))
		return read_child(container->children[0], (const char *) &container->children[1], &offset,
						  value, 0);
	read_container(container, value, 1);
	return value;
}

Value *
value_from_jsonb(Jsonb *jsonb)
{
	return read_document(&jsonb->root);
}

Value *
value_from_jsonb_value(JsonbValue *jsonb)
{
	switch (jsonb->type)
	{
		case jbvNull:
			return value_null();
		case jbvBool:
			return value_bool(jsonb->val.boolean);
		case jbvString:
			return value_string(jsonb->val.string.val, jsonb->val.string.len);
		case jbvNumeric:
			return value_from_numeric(jsonb->val.numeric);
		case jbvBinary:
			return read_document(jsonb->val.binary.data);
		default:
			return value_from_jsonb(JsonbValueToJsonb(jsonb));
	}
}

static JsonbValue
jsonb_string(Value *value)
{
	Value *string = value_to_string(value);

	return (JsonbValue){
		.type = jbvString,
		.val.string = {.len = string->string.length, .val = (char *) string->string.data}};
}

static JsonbValue
jsonb_scalar(Value *value)
{
	Datum parsed;

	switch (value->kind)
	{
		case VALUE_NULL:
			return (JsonbValue){.type = jbvNull};
		case VALUE_BOOL:
			return (JsonbValue){.type = jbvBool, .val.boolean = value->boolean};
		case VALUE_INT:
		case VALUE_LONG:
			return (JsonbValue){.type = jbvNumeric,
								.val.numeric = int64_to_numeric(value->integer)};
		case VALUE_BIGINT:
		case VALUE_DECIMAL:
			return (JsonbValue){.type = jbvNumeric, .val.numeric = value->numeric};
		case VALUE_DOUBLE:
			if (!isfinite(value->real))
				return jsonb_string(value);
			parsed = DirectFunctionCall3(numeric_in, CStringGetDatum(value_to_cstring(value)),
										 ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
			return (JsonbValue){.type = jbvNumeric, .val.numeric = DatumGetNumeric(parsed)};
		default:
			return jsonb_string(value);
	}
}

/* "token" says what a scalar would be here.  Returns the finished container, if it was one. */
static JsonbValue *
push_value(JsonbParseState **state, JsonbIteratorToken token, Value *value, int depth)
{
	bool is_map = value->kind == VALUE_MAP;
	JsonbValue scalar;

	value_reserve(sizeof(JsonbPair));
	if (value->kind < VALUE_LIST)
	{
		scalar = jsonb_scalar(value);
		return pushJsonbValue(state, token, &scalar);
	}
	limit_check_depth(depth, "value");
	if (value->kind == VALUE_LIST)
	{
		pushJsonbValue(state, WJB_BEGIN_ARRAY, NULL);
		for (int i = 0; i < value->list.count; i++)
			push_value(state, WJB_ELEM, value->list.items[i], depth + 1);
		return pushJsonbValue(state, WJB_END_ARRAY, NULL);
	}
	pushJsonbValue(state, WJB_BEGIN_OBJECT, NULL);
	for (int i = 0; i < (is_map ? value->map.count : 1); i++)
	{
		ValueEntry *entry = is_map ? &value->map.entries[i] : &value->entry;

		scalar = jsonb_string(entry->key);
		pushJsonbValue(state, WJB_KEY, &scalar);
		push_value(state, WJB_VALUE, entry->value, depth + 1);
	}
	return pushJsonbValue(state, WJB_END_OBJECT, NULL);
}

Jsonb *
value_to_jsonb(Value *value)
{
	JsonbParseState *state = NULL;
	JsonbValue scalar;

	if (value->kind >= VALUE_LIST)
		return JsonbValueToJsonb(push_value(&state, WJB_ELEM, value, 1));
	scalar = jsonb_scalar(value);
	return JsonbValueToJsonb(&scalar);
}
