/*
 * value.c
 *	  Makes and compares values, and keeps lists and maps.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/fmgrprotos.h"
#include "utils/memutils.h"

#include "util/limit.h"
#include "value/value.h"

/* Measuring a context walks its children, so it is done once for this many bytes. */
#define MEMORY_CHECK_INTERVAL (64 * 1024)

static Value shared_null = {.kind = VALUE_NULL};
static Value shared_true = {.kind = VALUE_BOOL, .boolean = true};
static Value shared_false = {.kind = VALUE_BOOL, .boolean = false};

void
value_reserve(Size size)
{
	static Size unchecked = 0;

	unchecked += size;
	if (likely(unchecked < MEMORY_CHECK_INTERVAL))
		return;
	unchecked = 0;
	CHECK_FOR_INTERRUPTS();

	/* The constants of compiled mappers outlive the call, and are not its to answer for. */
	if (MemoryContextGetParent(CurrentMemoryContext) != TopMemoryContext)
		limit_check_memory(CurrentMemoryContext, size);
	if (size >= MaxAllocSize - VARHDRSZ)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("value is larger than the limit of 1 GB"));
}

void *
value_alloc(Size size)
{
	value_reserve(size);
	return palloc(size);
}

static inline Value *
make_value(Value contents)
{
	Value *value = value_alloc(sizeof(Value));

	*value = contents;
	return value;
}

Value *
value_null(void)
{
	return &shared_null;
}

Value *
value_bool(bool boolean)
{
	return boolean ? &shared_true : &shared_false;
}

Value *
value_integer(int64 integer)
{
	ValueKind kind = integer == (int32) integer ? VALUE_INT : VALUE_LONG;

	return make_value((Value){.kind = kind, .integer = integer});
}

Value *
value_long(int64 integer)
{
	return make_value((Value){.kind = VALUE_LONG, .integer = integer});
}

Value *
value_char(int code_point)
{
	return make_value((Value){.kind = VALUE_CHAR, .integer = code_point});
}

Value *
value_double(double real)
{
	return make_value((Value){.kind = VALUE_DOUBLE, .real = real});
}

Value *
value_numeric(ValueKind kind, Numeric numeric)
{
	return make_value((Value){.kind = kind, .numeric = numeric});
}

Value *
value_string(const char *data, int length)
{
	return make_value((Value){.kind = VALUE_STRING, .string = {data, length, NULL}});
}

Value *
value_cstring(const char *string)
{
	return value_string(string, (int) strlen(string));
}

Value *
value_list(Value **items, int count)
{
	return make_value((Value){.kind = VALUE_LIST, .list = {items, count, count}});
}

Value *
value_map(void)
{
	return make_value((Value){.kind = VALUE_MAP, .map = {NULL, 0, 0, true}});
}

Value *
value_entry(ValueEntry entry)
{
	return make_value((Value){.kind = VALUE_ENTRY, .entry = entry});
}

Value *
value_authored(Value *value)
{
	Value *copy;

	if (value->authored)
		return value;
	copy = make_value(*value);
	copy->authored = true;
	if (copy->kind == VALUE_STRING)
		copy->string.authored = NULL;
	return copy;
}

static bool
entry_wholly_authored(const ValueEntry *entry)
{
	return value_wholly_authored(entry->key) && value_wholly_authored(entry->value);
}

bool
value_wholly_authored(const Value *value)
{
	if (!value->authored)
		return false;
	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (value->kind == VALUE_ENTRY)
		return entry_wholly_authored(&value->entry);
	for (int i = 0; value->kind == VALUE_LIST && i < value->list.count; i++)
		if (!value_wholly_authored(value->list.items[i]))
			return false;
	for (int i = 0; value->kind == VALUE_MAP && i < value->map.count; i++)
		if (!entry_wholly_authored(&value->map.entries[i]))
			return false;
	return true;
}

/* The old array is left intact, so that a loop over it survives a change to its owner. */
static void *
grow_array(const void *array, int count, Size element_size, int *capacity)
{
	int wanted = Max(count * 2, 4);
	void *grown = value_alloc(wanted * element_size);

	if (count > 0)
		memcpy(grown, array, count * element_size);
	*capacity = wanted;
	return grown;
}

void
value_list_append(Value *list, Value *item)
{
	if (list->list.count >= list->list.capacity)
		list->list.items =
			grow_array(list->list.items, list->list.count, sizeof(Value *), &list->list.capacity);
	list->list.items[list->list.count++] = item;
	list->sql_type = InvalidOid;
}

/* jsonb's order: shorter keys first. */
static inline int
compare_key(const Value *key, const char *data, int length)
{
	if (key->string.length != length)
		return key->string.length < length ? -1 : 1;
	return memcmp(key->string.data, data, length);
}

static ValueEntry *
find_string_key(const Value *map, const char *key, int length)
{
	ValueEntry *entries = map->map.entries;
	int low = 0;
	int high = map->map.count;

	if (!map->map.sorted)
	{
		for (int i = 0; i < high; i++)
			if (entries[i].key->kind == VALUE_STRING &&
				compare_key(entries[i].key, key, length) == 0)
				return &entries[i];
		return NULL;
	}
	while (low < high)
	{
		int middle = low + (high - low) / 2;
		int order = compare_key(entries[middle].key, key, length);

		if (order == 0)
			return &entries[middle];
		if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return NULL;
}

Value *
value_map_get(const Value *map, const char *key, int length)
{
	ValueEntry *entry = find_string_key(map, key, length);

	return entry ? entry->value : NULL;
}

ValueEntry *
value_map_find(const Value *map, const Value *key)
{
	if (key->kind == VALUE_STRING)
		return find_string_key(map, key->string.data, key->string.length);
	for (int i = 0; !map->map.sorted && i < map->map.count; i++)
		if (value_equals(map->map.entries[i].key, key))
			return &map->map.entries[i];
	return NULL;
}

void
value_map_store(Value *map, Value *key, Value *value)
{
	ValueEntry *entry = value_map_find(map, key);
	int count = map->map.count;

	map->sql_type = InvalidOid;
	if (entry)
	{
		entry->value = value;
		return;
	}
	if (map->map.sorted)
		map->map.sorted = key->kind == VALUE_STRING &&
						  (count == 0 || compare_key(map->map.entries[count - 1].key,
													 key->string.data, key->string.length) < 0);
	if (count >= map->map.capacity)
		map->map.entries =
			grow_array(map->map.entries, count, sizeof(ValueEntry), &map->map.capacity);
	map->map.entries[map->map.count++] = (ValueEntry){key, value};
}

void
value_map_put(Value *map, const char *key, int length, Value *value)
{
	value_map_store(map, value_string(key, length), value);
}

int
value_list_find(const Value *list, const Value *item)
{
	for (int i = 0; i < list->list.count; i++)
		if (value_equals(list->list.items[i], item))
			return i;
	return -1;
}

static bool
lists_equal(const Value *a, const Value *b)
{
	if (a->list.count != b->list.count || a->list.unique != b->list.unique)
		return false;
	for (int i = 0; i < a->list.count; i++)
		if (a->list.unique ? value_list_find(b, a->list.items[i]) < 0
						   : !value_equals(a->list.items[i], b->list.items[i]))
			return false;
	return true;
}

static bool
maps_equal(const Value *a, const Value *b)
{
	if (a->map.count != b->map.count)
		return false;
	for (int i = 0; i < a->map.count; i++)
	{
		ValueEntry *other = value_map_find(b, a->map.entries[i].key);

		if (!other || !value_equals(a->map.entries[i].value, other->value))
			return false;
	}
	return true;
}

/* As BigDecimal has it, 1.5 is not 1.50. */
static bool
numerics_equal(Numeric a, Numeric b)
{
	Datum left = NumericGetDatum(a);
	Datum right = NumericGetDatum(b);

	return DatumGetBool(DirectFunctionCall2(numeric_eq, left, right)) &&
		   DatumGetInt32(DirectFunctionCall1(numeric_scale, left)) ==
			   DatumGetInt32(DirectFunctionCall1(numeric_scale, right));
}

bool
value_equals(const Value *a, const Value *b)
{
	CHECK_FOR_INTERRUPTS();
	if (a == b)
		return true;
	if (a->kind != b->kind)
		return Min(a->kind, b->kind) == VALUE_INT && Max(a->kind, b->kind) == VALUE_LONG &&
			   a->integer == b->integer;
	if (a->kind >= VALUE_LIST)
		check_stack_depth();
	switch (a->kind)
	{
		case VALUE_NULL:
			return true;
		case VALUE_BOOL:
			return a->boolean == b->boolean;
		case VALUE_CHAR:
		case VALUE_INT:
		case VALUE_LONG:
			return a->integer == b->integer;
		case VALUE_DOUBLE:
			return isnan(a->real) ? isnan(b->real)
								  : a->real == b->real && !signbit(a->real) == !signbit(b->real);
		case VALUE_BIGINT:
		case VALUE_DECIMAL:
			return numerics_equal(a->numeric, b->numeric);
		case VALUE_STRING:
			return compare_key(a, b->string.data, b->string.length) == 0;
		case VALUE_LIST:
			return lists_equal(a, b);
		case VALUE_MAP:
			return maps_equal(a, b);
		case VALUE_ENTRY:
			return value_equals(a->entry.key, b->entry.key) &&
				   value_equals(a->entry.value, b->entry.value);
	}
	pg_unreachable();
}

const char *
value_kind_name(const Value *value)
{
	static const char *const names[] = {
		[VALUE_NULL] = "null",		 [VALUE_BOOL] = "a boolean",   [VALUE_CHAR] = "a character",
		[VALUE_INT] = "a number",	 [VALUE_LONG] = "a number",	   [VALUE_BIGINT] = "a number",
		[VALUE_DOUBLE] = "a number", [VALUE_DECIMAL] = "a number", [VALUE_STRING] = "a string",
		[VALUE_LIST] = "a list",	 [VALUE_MAP] = "an object",	   [VALUE_ENTRY] = "a map entry",
	};

	return names[value->kind];
}
