/*
 * map.c
 *	  The methods of maps and of their entries.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "javalib/builtin.h"
#include "javalib/collections.h"

/* A bean's own isEmpty() arrives as a boolean under "empty". */
static Value *
map_is_empty(const BuiltinCall *call)
{
	Value *own = value_map_get(call->args[0], "empty", (int) strlen("empty"));

	return own && own->kind == VALUE_BOOL ? own : value_bool(call->args[0]->map.count == 0);
}

static Value *
map_get(const BuiltinCall *call)
{
	ValueEntry *entry = value_map_find(call->args[0], call->args[1]);

	if (entry)
		return entry->value;
	return call->nargs > 2 ? call->args[2] : value_null();
}

static Value *
map_contains_key(const BuiltinCall *call)
{
	return value_bool(value_map_find(call->args[0], call->args[1]) != NULL);
}

static Value *
map_contains_value(const BuiltinCall *call)
{
	return value_bool(value_list_find(map_view(call->args[0], MAP_VALUES), call->args[1]) >= 0);
}

/* The variant is a MapView. */
static Value *
map_list(const BuiltinCall *call)
{
	return map_view(call->args[0], call->variant);
}

/* The variant is true for putIfAbsent. */
static Value *
map_put(const BuiltinCall *call)
{
	ValueEntry *entry = value_map_find(call->args[0], call->args[1]);
	Value *old = entry ? entry->value : value_null();

	if (!call->variant || old->kind == VALUE_NULL)
		value_map_store(call->args[0], call->args[1], call->args[2]);
	return old;
}

static Value *
map_put_all(const BuiltinCall *call)
{
	const Value *source = call_map(call, 1);

	for (int i = 0; i < source->map.count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		value_map_store(call->args[0], source->map.entries[i].key, source->map.entries[i].value);
	}
	return value_null();
}

/* The map gets a new array, since a <foreach> may be going through the old one. */
static Value *
map_remove(const BuiltinCall *call)
{
	Value *map = call->args[0];
	ValueEntry *removed = value_map_find(map, call->args[1]);
	ValueEntry *kept;
	int count = 0;

	if (!removed)
		return value_null();
	kept = value_alloc(map->map.count * sizeof(ValueEntry));
	for (int i = 0; i < map->map.count; i++)
		if (&map->map.entries[i] != removed)
			kept[count++] = map->map.entries[i];
	map->map.entries = kept;
	map->map.count = map->map.capacity = count;
	map->sql_type = InvalidOid;
	return removed->value;
}

const Builtin map_methods[] = {
	{"size", 0, 0, java_size},
	{"isEmpty", 0, 0, map_is_empty},
	{"get", 1, 1, map_get},
	{"getOrDefault", 2, 2, map_get},
	{"containsKey", 1, 1, map_contains_key},
	{"containsValue", 1, 1, map_contains_value},
	{"keySet", 0, 0, map_list, MAP_KEYS},
	{"values", 0, 0, map_list, MAP_VALUES},
	{"entrySet", 0, 0, map_list, MAP_ENTRIES},
	{"put", 2, 2, map_put, false},
	{"putIfAbsent", 2, 2, map_put, true},
	{"putAll", 1, 1, map_put_all},
	{"remove", 1, 1, map_remove},
	{NULL},
};

static Value *
entry_key(const BuiltinCall *call)
{
	return call->args[0]->entry.key;
}

static Value *
entry_value(const BuiltinCall *call)
{
	return call->args[0]->entry.value;
}

const Builtin entry_methods[] = {
	{"getKey", 0, 0, entry_key},
	{"getValue", 0, 0, entry_value},
	{NULL},
};
