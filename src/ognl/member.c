/*
 * member.c
 *	  Reads, writes and calls the members of values.
 */
#include "postgres.h"

#include "javalib/method_lookup.h"
#include "javalib/collections.h"
#include "ognl/member.h"
#include "value/coerce.h"

/* A count or a test of an authored list is authored too. */
static inline Value *
derived(Value *result, const Value *object)
{
	return value_wholly_authored(object) ? value_authored(result) : result;
}

Value *
member_pseudo_property(Value *map, const char *name)
{
	if (strcmp(name, "size") == 0)
		return derived(value_integer(map->map.count), map);
	if (strcmp(name, "isEmpty") == 0)
		return value_bool(map->map.count == 0);
	if (strcmp(name, "keys") == 0 || strcmp(name, "keySet") == 0)
		return map_view(map, MAP_KEYS);
	if (strcmp(name, "values") == 0)
		return map_view(map, MAP_VALUES);
	return NULL;
}

static Value *
map_property(Value *map, const char *name, int length)
{
	Value *member = value_map_get(map, name, length);

	if (!member)
		member = member_pseudo_property(map, name);
	return member ? member : value_null();
}

Value *
member_property(Value *object, const char *name, int length)
{
	Value *member = value_class_member(object, name, length, false);
	const Builtin *getter;

	if (member != NULL)
		return member;
	if (object->kind == VALUE_MAP)
		return map_property(object, name, length);
	if (object->kind == VALUE_NULL)
		return value_null();
	if (object->kind == VALUE_LIST && (strcmp(name, "size") == 0 || strcmp(name, "length") == 0))
		return derived(value_integer(object->list.count), object);
	getter = lookup_getter(object->kind, name);
	if (!getter)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("%s has no property \"%s\"", value_kind_name(object), name));
	return builtin_call(getter, &object, 1);
}

Value *
member_index(Value *object, Value *index)
{
	ValueEntry *entry;

	if (object->kind == VALUE_NULL)
		return value_null();
	if (object->kind == VALUE_MAP)
	{
		Value *member =
			index->kind == VALUE_STRING
				? value_class_member(object, index->string.data, index->string.length, false)
				: NULL;

		if (member != NULL)
			return member;
		entry = value_map_find(object, index);
		return entry ? entry->value : value_null();
	}

	/* A parameter must not choose which method runs. */
	if (index->kind == VALUE_STRING && index->authored)
		return member_property(object, value_to_cstring(index), index->string.length);
	if (object->kind != VALUE_LIST || !value_is_number(index))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("cannot index %s with %s", value_kind_name(object), value_kind_name(index)));
	return *list_item_slot(object, coerce_int(index));
}

Value *
member_subscript(Value *object, char subscript)
{
	int count;

	if (object->kind == VALUE_NULL || object->kind == VALUE_MAP)
		return value_null();
	if (object->kind != VALUE_LIST)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("cannot take [%c] of %s", subscript, value_kind_name(object)));
	count = object->list.count;
	if (subscript == '*')
		return list_copy_range(object, 0, count);
	if (count == 0)
		return value_null();
	return object->list.items[subscript == '^' ? 0 : subscript == '|' ? count / 2 : count - 1];
}

void
member_store(Value *object, Value *index, Value *value)
{
	if (object->kind == VALUE_MAP)
		value_map_store(object, index, value);
	else if (object->kind == VALUE_LIST && value_is_number(index))
	{
		*list_item_slot(object, coerce_int(index)) = value;
		object->sql_type = InvalidOid;
	}
	else
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("cannot set \"%s\" of %s", value_to_cstring(index), value_kind_name(object)));
}

/* Serialisers disagree on whether getURL() is "URL", "uRL" or "url". */
static Value *
find_key_in_any_case(const Value *map, const char *name, int length)
{
	for (int i = 0; i < map->map.count; i++)
	{
		const Value *key = map->map.entries[i].key;

		if (key->kind == VALUE_STRING && key->string.length == length &&
			pg_strncasecmp(key->string.data, name, length) == 0)
			return map->map.entries[i].value;
	}
	return NULL;
}

/* A method without arguments that Map does not have.  Returns NULL if no key answers for it. */
static Value *
call_bean_method(const Value *map, const char *name, int length)
{
	int prefix = strncmp(name, "get", 3) == 0 ? 3 : strncmp(name, "is", 2) == 0 ? 2 : 0;
	Value *member;
	char *property;

	if (prefix == 0 || prefix == length || (name[prefix] >= 'a' && name[prefix] <= 'z'))
		return value_map_get(map, name, length);
	property = pstrdup(name + prefix);
	property[0] = (char) pg_ascii_tolower(property[0]);
	member = value_map_get(map, property, length - prefix);
	if (!member)
		member = value_map_get(map, name, length);
	if (!member)
		member = find_key_in_any_case(map, property, length - prefix);

	/* JSON often leaves out a property that is null. */
	return member ? member : value_null();
}

Value *
member_call(const ExprNode *method, Value **args, int nargs)
{
	Value *receiver = args[0];
	const Builtin *builtin = method->methods->by_kind[receiver->kind];
	bool may_be_key = receiver->kind == VALUE_MAP && nargs == 1;
	Value *member =
		nargs == 1 ? value_class_member(receiver, method->name, method->name_length, true) : NULL;

	if (member != NULL)
		return member;
	if (builtin)
		return builtin_call(builtin, args, nargs);
	if (receiver->kind == VALUE_NULL)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("cannot call %s() on null", method->name),
				errhint("Test the value with \"!= null\" first."));
	member = may_be_key ? call_bean_method(receiver, method->name, method->name_length) : NULL;
	if (!member)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
				errmsg_plural("%s has no method %s() with %d argument",
							  "%s has no method %s() with %d arguments", nargs - 1,
							  value_kind_name(receiver), method->name, nargs - 1),
				may_be_key ? errhint("Pass the method's result under the key \"%s\".", method->name)
						   : 0);
	return member;
}
