/*
 * java_util.c
 *	  The statics and constructors of java.util.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/timestamp.h"

#include "javalib/builtin.h"
#include "javalib/collections.h"
#include "javaregex/matcher.h"
#include "javalib/unrepeatable.h"
#include "value/coerce.h"
#include "value/operator.h"

/* What a constructor, a factory or a collector makes. */
typedef enum Container
{
	CONTAINER_LIST,
	CONTAINER_SET,
	CONTAINER_SORTED_SET,
	CONTAINER_STRING
} Container;

/* The variant is true for isNull and false for nonNull. */
static Value *
objects_test_null(const BuiltinCall *call)
{
	return value_bool((call->args[0]->kind == VALUE_NULL) == call->variant);
}

static Value *
objects_to_string(const BuiltinCall *call)
{
	Value *value = call->args[0]->kind == VALUE_NULL ? call->args[call->nargs - 1] : call->args[0];

	return value->kind == VALUE_NULL && call->nargs > 1 ? value : value_to_string(value);
}

/* The variant is true if the second argument is a fallback. */
static Value *
objects_require(const BuiltinCall *call)
{
	return call_present(call, call->variant && call->args[0]->kind == VALUE_NULL ? 1 : 0);
}

static const Builtin objects_statics[] = {
	{"isNull", 1, 1, objects_test_null, true},
	{"nonNull", 1, 1, objects_test_null, false},
	{"equals", 2, 2, java_equals},
	{"deepEquals", 2, 2, java_equals},
	{"toString", 1, 2, objects_to_string},
	{"requireNonNull", 1, 2, objects_require, false},
	{"requireNonNullElse", 2, 2, objects_require, true},
	{NULL},
};

static Value *
make_container(const Value *items, Container container)
{
	if (container == CONTAINER_LIST)
		return list_copy_range(items, 0, items->list.count);
	return list_distinct(container == CONTAINER_SORTED_SET ? list_sorted(items) : items, true);
}

/* Here and in the next two, the variant is a Container.  A number is only a capacity. */
static Value *
container_new(const BuiltinCall *call)
{
	bool empty = call->nargs == 0 || value_is_number(call->args[0]);

	return make_container(empty ? value_list(NULL, 0) : call_list(call, 0), call->variant);
}

static Value *
container_of(const BuiltinCall *call)
{
	return make_container(call_varargs(call, 0), call->variant);
}

static Value *
container_singleton(const BuiltinCall *call)
{
	return make_container(value_list(call->args, 1), call->variant);
}

static Value *
map_new(const BuiltinCall *call)
{
	Value *map = value_map();
	const Value *source;

	if (call->nargs == 0 || value_is_number(call->args[0]))
		return map;
	source = call_map(call, 0);
	for (int i = 0; i < source->map.count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		value_map_store(map, source->map.entries[i].key, source->map.entries[i].value);
	}
	return map;
}

static Value *
map_of(const BuiltinCall *call)
{
	Value *map = value_map();

	if (call->nargs % 2 != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s() was given a key without a value", call->name));
	for (int i = 0; i < call->nargs; i += 2)
		value_map_store(map, call->args[i], call->args[i + 1]);
	return map;
}

static Value *
arrays_copy_range(const BuiltinCall *call)
{
	const Value *list = call_list(call, 0);
	int start = call->nargs > 2 ? call_int(call, 1) : 0;
	int end = call_int(call, call->nargs - 1);
	Value *copy;

	list_check_index(list, start, 0, list->list.count);
	list_check_index(list, end, start, PG_INT32_MAX);
	copy = list_copy_range(list, start, Min(end, list->list.count));
	while (copy->list.count < end - start)
		value_list_append(copy, value_null());
	return copy;
}

/* The variant is true for sort and false for reverse. */
static Value *
reorder(const BuiltinCall *call)
{
	Value *list = call_list(call, 0);
	int count = list->list.count;
	Value *copy = call->variant ? list_sorted(list) : list_copy_range(list, 0, count);

	for (int i = 0; i < count; i++)
		list->list.items[i] = copy->list.items[call->variant ? i : count - 1 - i];
	list->sql_type = InvalidOid;
	return value_null();
}

static const Builtin arrays_statics[] = {
	{"asList", 0, ANY_NUMBER, container_of, CONTAINER_LIST},
	{"stream", 1, 1, container_new, CONTAINER_LIST},
	{"copyOf", 2, 2, arrays_copy_range},
	{"copyOfRange", 3, 3, arrays_copy_range},
	{"sort", 1, 1, reorder, true},
	{"equals", 2, 2, java_equals},
	{"toString", 1, 1, java_to_string},
	{NULL},
};

/* The variant is 1 for max and -1 for min. */
static Value *
collections_extreme(const BuiltinCall *call)
{
	const Value *list = call_list(call, 0);
	Value *best = *list_item_slot(list, 0);

	for (int i = 1; i < list->list.count; i++)
		if (operator_compare(list->list.items[i], best) == call->variant)
			best = list->list.items[i];
	return best;
}

static Value *
collections_frequency(const BuiltinCall *call)
{
	const Value *list = call_list(call, 0);
	int count = 0;

	for (int i = 0; i < list->list.count; i++)
		count += value_equals(list->list.items[i], call->args[1]);
	return value_integer(count);
}

static Value *
collections_disjoint(const BuiltinCall *call)
{
	const Value *list = call_list(call, 0);
	const Value *other = call_list(call, 1);

	for (int i = 0; i < list->list.count; i++)
		if (value_list_find(other, list->list.items[i]) >= 0)
			return value_bool(false);
	return value_bool(true);
}

static Value *
collections_copies(const BuiltinCall *call)
{
	int count = call_int(call, 0);
	Value *list = value_list(NULL, 0);

	list_check_index(list, count, 0, PG_INT32_MAX);
	while (list->list.count < count)
		value_list_append(list, call->args[1]);
	return list;
}

static const Builtin collections_statics[] = {
	{"emptyList", 0, 0, container_new, CONTAINER_LIST},
	{"emptySet", 0, 0, container_new, CONTAINER_SET},
	{"emptyMap", 0, 0, map_new},
	{"EMPTY_LIST", STATIC_FIELD, STATIC_FIELD, container_new, CONTAINER_LIST},
	{"EMPTY_SET", STATIC_FIELD, STATIC_FIELD, container_new, CONTAINER_SET},
	{"EMPTY_MAP", STATIC_FIELD, STATIC_FIELD, map_new},
	{"singletonList", 1, 1, container_singleton, CONTAINER_LIST},
	{"singleton", 1, 1, container_singleton, CONTAINER_SET},
	{"singletonMap", 2, 2, map_of},
	{"unmodifiableList", 1, 1, java_identity},
	{"nCopies", 2, 2, collections_copies},
	{"max", 1, 1, collections_extreme, 1},
	{"min", 1, 1, collections_extreme, -1},
	{"frequency", 2, 2, collections_frequency},
	{"disjoint", 2, 2, collections_disjoint},
	{"sort", 1, 1, reorder, true},
	{"reverse", 1, 1, reorder, false},
	{NULL},
};

static const Builtin list_statics[] = {
	{"new", 0, 1, container_new, CONTAINER_LIST},
	{"copyOf", 1, 1, container_new, CONTAINER_LIST},
	{"of", 0, ANY_NUMBER, container_of, CONTAINER_LIST},
	{NULL},
};

static const Builtin set_statics[] = {
	{"new", 0, 1, container_new, CONTAINER_SET},
	{"copyOf", 1, 1, container_new, CONTAINER_SET},
	{"of", 0, ANY_NUMBER, container_of, CONTAINER_SET},
	{NULL},
};

static const Builtin sorted_set_statics[] = {
	{"new", 1, 1, container_new, CONTAINER_SORTED_SET},
	{NULL},
};

static const Builtin map_statics[] = {
	{"new", 0, 1, map_new},
	{"of", 0, ANY_NUMBER, map_of},
	{NULL},
};

/* A collector is an entry, which no parameter can be: the Container, and the arguments. */
static Value *
collector_new(const BuiltinCall *call)
{
	Value *arguments = make_container(value_list(call->args, call->nargs), CONTAINER_LIST);

	return value_entry((ValueEntry){value_integer(call->variant), arguments});
}

Value *
java_collect(const BuiltinCall *call)
{
	const Value *collector = call->args[1];
	const Value *arguments;
	Value *parts[3];

	if (collector->kind != VALUE_ENTRY || collector->entry.key->kind != VALUE_INT ||
		collector->entry.value->kind != VALUE_LIST)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("collect() needs a collector but was given %s", value_kind_name(collector)));
	if (collector->entry.key->integer != CONTAINER_STRING)
		return make_container(call->args[0], (Container) collector->entry.key->integer);
	arguments = collector->entry.value;
	parts[1] = list_join(
		call->args[0], arguments->list.count > 0 ? utf16_of(arguments->list.items[0]) : (Utf16){0});
	if (arguments->list.count < 3)
		return parts[1];
	parts[0] = arguments->list.items[1];
	parts[2] = arguments->list.items[2];
	return list_join(value_list(parts, lengthof(parts)), (Utf16){0});
}

static const Builtin collectors_statics[] = {
	{"toList", 0, 0, collector_new, CONTAINER_LIST},
	{"toSet", 0, 0, collector_new, CONTAINER_SET},
	{"joining", 0, 1, collector_new, CONTAINER_STRING},
	{"joining", 3, 3, collector_new, CONTAINER_STRING},
	{NULL},
};

static Value *
optional_of(const BuiltinCall *call)
{
	return list_optional(call->args[0]);
}

static const Builtin optional_statics[] = {
	{"ofNullable", 1, 1, optional_of},
	{NULL},
};

static Value *
pattern_matches(const BuiltinCall *call)
{
	return value_bool(regex_matches(call_text(call, 1), call_text(call, 0)));
}

static const Builtin pattern_statics[] = {
	{"matches", 2, 2, pattern_matches},
	{NULL},
};

/* Only locales that change case as the root locale does, so toUpperCase can ignore them. */
static Value *
locale_constant(const BuiltinCall *call)
{
	return value_cstring(call->name);
}

static const Builtin locale_statics[] = {
	{"ROOT", STATIC_FIELD, STATIC_FIELD, locale_constant},
	{"ENGLISH", STATIC_FIELD, STATIC_FIELD, locale_constant},
	{"US", STATIC_FIELD, STATIC_FIELD, locale_constant},
	{NULL},
};

static Value *
date_new(const BuiltinCall *call)
{
	TimestampTz now = GetCurrentTimestamp();

	expr_unrepeatable_values++;
	return value_from_datum(TimestampTzGetDatum(now - now % 1000), TIMESTAMPTZOID);
}

static const Builtin date_statics[] = {
	{"new", 0, 0, date_new},
	{NULL},
};

/* A plain string, so that it takes the type that the SQL asks for. */
static Value *
uuid_random(const BuiltinCall *call)
{
	expr_unrepeatable_values++;
	return value_cstring(OidOutputFunctionCall(F_UUID_OUT, OidFunctionCall0(F_GEN_RANDOM_UUID)));
}

static const Builtin uuid_statics[] = {
	{"randomUUID", 0, 0, uuid_random},
	{"fromString", 1, 1, java_identity},
	{NULL},
};

const BuiltinClass util_classes[] = {
	{"java.util.Objects", objects_statics},
	{"java.util.Arrays", arrays_statics},
	{"java.util.Collections", collections_statics},
	{"java.util.List", list_statics},
	{"java.util.ArrayList", list_statics},
	{"java.util.LinkedList", list_statics},
	{"java.util.Set", set_statics},
	{"java.util.HashSet", set_statics},
	{"java.util.LinkedHashSet", set_statics},
	{"java.util.TreeSet", sorted_set_statics},
	{"java.util.Map", map_statics},
	{"java.util.HashMap", map_statics},
	{"java.util.LinkedHashMap", map_statics},
	{"java.util.Optional", optional_statics},
	{"java.util.Locale", locale_statics},
	{"java.util.Date", date_statics},
	{"java.util.UUID", uuid_statics},
	{"java.util.regex.Pattern", pattern_statics},
	{"java.util.stream.Collectors", collectors_statics},
	{"java.util.stream.Stream", list_statics},
	{NULL},
};
