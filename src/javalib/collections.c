/*
 * collections.c
 *	  Whole-list operations that several builtins share.
 */
#include "postgres.h"

#include "common/hashfn.h"
#include "miscadmin.h"

#include "javalib/collections.h"
#include "value/operator.h"

typedef struct SeenItem
{
	Value *value;
	uint32 hash;
	char status;
} SeenItem;

/* Values that are equal hash alike. */
static uint32
hash_value(Value *value)
{
	if (value->kind == VALUE_LIST)
		return value->list.count == 0 || value->list.unique ||
					   value->list.items[0]->kind >= VALUE_LIST
				   ? 0
				   : hash_value(value->list.items[0]);
	if (value->kind == VALUE_MAP)
	{
		uint32 sum = 0;

		for (int i = 0; i < value->map.count; i++)
			sum += value->map.entries[i].value->kind < VALUE_LIST
					   ? hash_value(value->map.entries[i].value)
					   : 0;
		return sum;
	}
	if (value->kind == VALUE_ENTRY)
		return value->entry.key->kind < VALUE_LIST ? hash_value(value->entry.key) : 0;
	if (value->kind >= VALUE_CHAR && value->kind <= VALUE_LONG)
		return hash_bytes((const unsigned char *) &value->integer, sizeof(int64));
	value = value_to_string(value);
	return hash_bytes((const unsigned char *) value->string.data, value->string.length);
}

#define SH_PREFIX seen
#define SH_ELEMENT_TYPE SeenItem
#define SH_KEY_TYPE Value *
#define SH_KEY value
#define SH_HASH_KEY(table, key) hash_value(key)
#define SH_EQUAL(table, a, b) value_equals(a, b)
#define SH_STORE_HASH
#define SH_GET_HASH(table, item) ((item)->hash)
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

Value *
list_distinct(const Value *list, bool as_set)
{
	Value *result = value_list(NULL, 0);
	seen_hash *seen;
	bool found;

	value_reserve(list->list.count * sizeof(SeenItem));
	seen = seen_create(CurrentMemoryContext, list->list.count, NULL);
	for (int i = 0; i < list->list.count; i++)
	{
		seen_insert(seen, list->list.items[i], &found);
		if (!found)
			value_list_append(result, list->list.items[i]);
	}
	seen_destroy(seen);
	result->list.unique = as_set;
	return result;
}

Value *
list_copy_range(const Value *list, int start, int end)
{
	Value *copy = value_list(value_alloc((end - start) * sizeof(Value *)), end - start);

	for (int i = start; i < end; i++)
		copy->list.items[i - start] = list->list.items[i];
	copy->authored = list->authored;
	return copy;
}

static int
compare_items(const void *a, const void *b)
{
	CHECK_FOR_INTERRUPTS();
	return operator_compare(*(Value *const *) a, *(Value *const *) b);
}

Value *
list_sorted(const Value *list)
{
	Value *copy = list_copy_range(list, 0, list->list.count);

	qsort(copy->list.items, copy->list.count, sizeof(Value *), compare_items);
	return copy;
}

Value *
list_join(const Value *list, Utf16 separator)
{
	Utf16 out = {0};

	for (int i = 0; i < list->list.count; i++)
	{
		Utf16 item = utf16_of(list->list.items[i]);

		if (i > 0)
			utf16_append_range(&out, separator, 0, separator.length);
		utf16_append_range(&out, item, 0, item.length);
	}
	return utf16_to_value(out);
}

Value *
list_optional(Value *value)
{
	Value *optional = value_list(NULL, 0);

	if (value->kind != VALUE_NULL)
		value_list_append(optional, value);
	return optional;
}

void
list_check_index(const Value *list, int index, int first, int last)
{
	if (index < first || index > last)
		ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
				errmsg("index %d is out of range", index),
				errdetail("The list has a size of %d.", list->list.count));
}

Value **
list_item_slot(const Value *list, int index)
{
	list_check_index(list, index, 0, list->list.count - 1);
	return &list->list.items[index];
}

Value *
map_view(const Value *map, MapView view)
{
	Value *list = value_list(value_alloc(map->map.count * sizeof(Value *)), map->map.count);

	for (int i = 0; i < map->map.count; i++)
	{
		ValueEntry entry = map->map.entries[i];

		if (view == MAP_ENTRIES)
		{
			list->list.items[i] = value_entry(entry);
			list->list.items[i]->authored = map->authored;
		}
		else
			list->list.items[i] = view == MAP_KEYS ? entry.key : entry.value;
	}
	list->list.unique = view != MAP_VALUES;
	list->authored = map->authored;
	return list;
}
