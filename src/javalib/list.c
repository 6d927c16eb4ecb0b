/*
 * list.c
 *	  The methods of lists, which also stand for arrays, sets, iterators, streams and Optionals.
 *
 * A method that removes or moves items gives the list a new array, since a projection or a
 * <foreach> may be going through the old one.
 */
#include "postgres.h"

#include "javalib/builtin.h"
#include "javalib/collections.h"
#include "value/coerce.h"

/* The variant is true for isEmpty and false for its opposites. */
static Value *
items_test_empty(const BuiltinCall *call)
{
	return value_bool((call->args[0]->list.count == 0) == call->variant);
}

static Value *
items_get(const BuiltinCall *call)
{
	return *list_item_slot(call->args[0], call->nargs > 1 ? call_int(call, 1) : 0);
}

static Value *
items_last(const BuiltinCall *call)
{
	return *list_item_slot(call->args[0], call->args[0]->list.count - 1);
}

static Value *
items_contains(const BuiltinCall *call)
{
	return value_bool(value_list_find(call->args[0], call->args[1]) >= 0);
}

static Value *
items_contains_all(const BuiltinCall *call)
{
	const Value *wanted = call_list(call, 1);

	for (int i = 0; i < wanted->list.count; i++)
		if (value_list_find(call->args[0], wanted->list.items[i]) < 0)
			return value_bool(false);
	return value_bool(true);
}

static Value *
items_index_of(const BuiltinCall *call)
{
	return value_integer(value_list_find(call->args[0], call->args[1]));
}

static Value *
items_last_index_of(const BuiltinCall *call)
{
	int index = call->args[0]->list.count - 1;

	while (index >= 0 && !value_equals(call->args[0]->list.items[index], call->args[1]))
		index--;
	return value_integer(index);
}

static Value *
items_copy(const BuiltinCall *call)
{
	return list_copy_range(call->args[0], 0, call->args[0]->list.count);
}

static Value *
items_sublist(const BuiltinCall *call)
{
	const Value *list = call->args[0];
	int start = call_int(call, 1);
	int end = call_int(call, 2);

	list_check_index(list, start, 0, list->list.count);
	list_check_index(list, end, start, list->list.count);
	return list_copy_range(list, start, end);
}

/* Returns whether the size has changed. */
static bool
replace_items(Value *list, const Value *replacement)
{
	bool changed = list->list.count != replacement->list.count;

	list->list.items = replacement->list.items;
	list->list.count = replacement->list.count;
	list->list.capacity = replacement->list.capacity;
	list->sql_type = InvalidOid;
	return changed;
}

/* Replaces the items from "start" up to "end" with "item", or with nothing if that is NULL. */
static void
splice(Value *list, int start, int end, Value *item)
{
	Value *result = list_copy_range(list, 0, start);

	if (item)
		value_list_append(result, item);
	for (int i = end; i < list->list.count; i++)
		value_list_append(result, list->list.items[i]);
	replace_items(list, result);
}

static bool
add_item(Value *list, Value *item)
{
	if (list->list.unique && value_list_find(list, item) >= 0)
		return false;
	value_list_append(list, item);
	return true;
}

static Value *
items_add(const BuiltinCall *call)
{
	return value_bool(add_item(call->args[0], call->args[1]));
}

static Value *
items_insert(const BuiltinCall *call)
{
	int index = call_int(call, 1);

	list_check_index(call->args[0], index, 0, call->args[0]->list.count);
	splice(call->args[0], index, index, call->args[2]);
	return value_null();
}

static Value *
items_add_all(const BuiltinCall *call)
{
	Value added = *call_list(call, 1);
	bool changed = false;

	for (int i = 0; i < added.list.count; i++)
		changed |= add_item(call->args[0], added.list.items[i]);
	return value_bool(changed);
}

static Value *
items_set(const BuiltinCall *call)
{
	Value **slot = list_item_slot(call->args[0], call_int(call, 1));
	Value *old = *slot;

	*slot = call->args[2];
	call->args[0]->sql_type = InvalidOid;
	return old;
}

/* As in Java, an int is an index and anything else is an item. */
static Value *
items_remove(const BuiltinCall *call)
{
	Value *list = call->args[0];
	bool by_index = call->args[1]->kind == VALUE_INT && !list->list.unique;
	int index = by_index ? call_int(call, 1) : value_list_find(list, call->args[1]);
	Value *result = by_index ? *list_item_slot(list, index) : value_bool(index >= 0);

	if (index >= 0)
		splice(list, index, index + 1, NULL);
	return result;
}

/* The variant is true for retainAll and false for removeAll. */
static Value *
items_filter(const BuiltinCall *call)
{
	Value *list = call->args[0];
	const Value *others = call_list(call, 1);
	Value *kept = value_list(NULL, 0);

	for (int i = 0; i < list->list.count; i++)
		if ((value_list_find(others, list->list.items[i]) >= 0) == call->variant)
			value_list_append(kept, list->list.items[i]);
	return value_bool(replace_items(list, kept));
}

static Value *
items_clear(const BuiltinCall *call)
{
	replace_items(call->args[0], value_list(NULL, 0));
	return value_null();
}

/* An iterator is a copy that loses its first item at each step. */
static Value *
iterator_next(const BuiltinCall *call)
{
	Value *list = call->args[0];
	Value *first = *list_item_slot(list, 0);

	replace_items(list, value_list(list->list.items + 1, list->list.count - 1));
	return first;
}

static Value *
stream_count(const BuiltinCall *call)
{
	return value_long(call->args[0]->list.count);
}

static Value *
stream_distinct(const BuiltinCall *call)
{
	return list_distinct(call->args[0], false);
}

static Value *
stream_sorted(const BuiltinCall *call)
{
	return list_sorted(call->args[0]);
}

/* The variant is true for limit and false for skip. */
static Value *
stream_slice(const BuiltinCall *call)
{
	const Value *list = call->args[0];
	int64 count = coerce_long(call->args[1]);
	int cut = (int) Min(count, list->list.count);

	if (count < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s() was given a negative count", call->name));
	return call->variant ? list_copy_range(list, 0, cut)
						 : list_copy_range(list, cut, list->list.count);
}

static Value *
stream_find_first(const BuiltinCall *call)
{
	const Value *list = call->args[0];

	return list_optional(list->list.count > 0 ? list->list.items[0] : value_null());
}

static Value *
optional_or_else(const BuiltinCall *call)
{
	return call->args[0]->list.count > 0 ? call->args[0]->list.items[0] : call->args[1];
}

const Builtin list_methods[] = {
	{"size", 0, 0, java_size},
	{"isEmpty", 0, 0, items_test_empty, true},
	{"get", 0, 1, items_get},
	{"getFirst", 0, 0, items_get},
	{"getLast", 0, 0, items_last},
	{"contains", 1, 1, items_contains},
	{"containsAll", 1, 1, items_contains_all},
	{"indexOf", 1, 1, items_index_of},
	{"lastIndexOf", 1, 1, items_last_index_of},
	{"subList", 2, 2, items_sublist},
	{"toArray", 0, 1, items_copy},
	{"clone", 0, 0, items_copy},
	{"add", 1, 1, items_add},
	{"add", 2, 2, items_insert},
	{"addAll", 1, 1, items_add_all},
	{"set", 2, 2, items_set},
	{"remove", 1, 1, items_remove},
	{"removeAll", 1, 1, items_filter, false},
	{"retainAll", 1, 1, items_filter, true},
	{"clear", 0, 0, items_clear},
	{"iterator", 0, 0, items_copy},
	{"hasNext", 0, 0, items_test_empty, false},
	{"next", 0, 0, iterator_next},
	{"stream", 0, 0, items_copy},
	{"count", 0, 0, stream_count},
	{"distinct", 0, 0, stream_distinct},
	{"sorted", 0, 0, stream_sorted},
	{"limit", 1, 1, stream_slice, true},
	{"skip", 1, 1, stream_slice, false},
	{"toList", 0, 0, items_copy},
	{"collect", 1, 1, java_collect},
	{"findFirst", 0, 0, stream_find_first},
	{"findAny", 0, 0, stream_find_first},
	{"isPresent", 0, 0, items_test_empty, false},
	{"orElse", 1, 1, optional_or_else},
	{NULL},
};
