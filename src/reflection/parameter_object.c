/*
 * parameter_object.c
 *	  Converts a parameter along its declared classes.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "reflection/java_scalar.h"
#include "reflection/parameter_object.h"
#include "reflection/reflector.h"
#include "reflection/type_handlers.h"
#include "util/words.h"
#include "value/scalar_forms.h"
#include "value/trail.h"

static Value *convert(const JavaClass *java_class, Value *value, const Trail *trail);

static __attribute__((noreturn)) void
refuse_value(const JavaClass *java_class, Value *value, const Trail *trail)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("parameter%s does not fit %s",
				   trail ? psprintf(" \"%s\"", trail_text(trail)) : "",
				   reflector_title(java_class)),
			errdetail("It is %s.", words_excerpt(scalar_form_compact_json(value))),
			errhint("%s", java_class->kind <= CLASS_ENUM	? java_scalar_advice(java_class)
						  : class_is_collection(java_class) ? "Pass an array."
															: "Pass an object."));
}

/* A value that is not the parameter's own may be a shared constant. */
static Value *
mark(Value *value, bool is_own, const JavaClass *java_class)
{
	if (!is_own || value->kind <= VALUE_BOOL)
		value = memcpy(value_alloc(sizeof(Value)), value, sizeof(Value));
	value->sql_type = InvalidOid;
	value->has_class = true;
	value->value_class = &java_class->base;
	return value;
}

/* 0 for param1, and so on; -1 for any other name. */
static int
position_of(const char *name, int length)
{
	int prefix = (int) strlen(POSITION_PREFIX);
	int number = 0;

	if (length <= prefix || length > prefix + 3 || strncmp(name, POSITION_PREFIX, prefix) != 0)
		return -1;
	for (int i = prefix; i < length; i++)
	{
		if (name[i] < '0' + (i == prefix) || name[i] > '9')
			return -1;
		number = number * 10 + name[i] - '0';
	}
	return number - 1;
}

const Property *
parameter_object_property(const JavaClass *java_class, const char *name, int length)
{
	const Property *property = class_property(java_class, name, length);
	int position = property ? -1 : position_of(name, length);

	if (position >= 0 && position < list_length(java_class->positions))
		return list_nth(java_class->positions, position);
	return property;
}

static const Property *
property_of_key(const JavaClass *java_class, Value *key)
{
	key = value_to_string(key);
	return parameter_object_property(java_class, key->string.data, key->string.length);
}

static __attribute__((noreturn)) void
refuse_key(const JavaClass *java_class, const Trail *trail)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("parameter has the key \"%s\", which %s lacks", trail_text(trail),
				   reflector_title(java_class)),
			errhint("%s", reflector_hint(java_class, value_to_cstring(trail->key))));
}

static void
convert_properties(const JavaClass *java_class, const Value *object, const Trail *outer)
{
	for (int i = 0; i < object->map.count; i++)
	{
		ValueEntry *entry = &object->map.entries[i];
		const Property *property = property_of_key(java_class, entry->key);
		Trail trail = {outer, entry->key};
		const Value *by_name;

		if (property == NULL)
			refuse_key(java_class, &trail);
		by_name = java_class->positions
					  ? value_map_get(object, property->name, (int) strlen(property->name))
					  : NULL;
		if (by_name != NULL && by_name != entry->value)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("parameter \"%s\" is given as \"%s\" too", property->name,
						   trail_text(&trail)),
					errhint("Leave out one of the keys."));
		entry->value = convert(property_class(java_class, property), entry->value, &trail);
	}
}

static void
convert_entries(const JavaClass *key_class, const JavaClass *value_class, Value *map,
				const Trail *outer)
{
	bool converts_keys = key_class != NULL && key_class->type != JAVA_STRING &&
						 (key_class->kind == CLASS_SCALAR || key_class->kind == CLASS_ENUM);

	for (int i = 0; i < map->map.count; i++)
	{
		ValueEntry *entry = &map->map.entries[i];
		Trail trail = {outer, entry->key};

		entry->value = convert(value_class, entry->value, &trail);
		if (converts_keys)
			entry->key = convert(key_class, entry->key, &trail);
	}
	map->map.sorted &= !converts_keys;
}

static void
convert_items(const JavaClass *element, const Value *list, const Trail *outer)
{
	for (int i = 0; i < list->list.count; i++)
		list->list.items[i] = convert(element, list->list.items[i], &(Trail){outer, NULL, i});
}

/* Whether two beans are equal is known only to Java. */
static void
drop_equal_scalars(Value *set)
{
	Table *seen = table_new(CurrentMemoryContext);
	int count = 0;

	for (int i = 0; i < set->list.count; i++)
	{
		Value *item = set->list.items[i];
		const char *key =
			item->kind < VALUE_LIST ? psprintf("%d %s", item->kind, value_to_cstring(item)) : NULL;

		CHECK_FOR_INTERRUPTS();
		if (key != NULL && table_get_name(seen, key) != NULL)
			continue;
		if (key != NULL)
			table_put_name(seen, key, item);
		set->list.items[count++] = item;
	}
	set->list.count = count;
	set->list.unique = true;
	table_discard(seen);
}

static Value *
convert(const JavaClass *java_class, Value *value, const Trail *trail)
{
	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (java_class->kind == CLASS_UNKNOWN)
		return java_class->is_described ? mark(value, true, java_class) : value;
	if (java_class->kind <= CLASS_ENUM)
	{
		Value *scalar = java_scalar_read(java_class, value);

		if (scalar == NULL)
			refuse_value(java_class, value, trail);
		return mark(scalar, scalar == value, java_class);
	}
	if (value->kind == VALUE_NULL)
		return value;

	if (value->kind != (class_is_collection(java_class) ? VALUE_LIST : VALUE_MAP))
		refuse_value(java_class, value, trail);
	if (class_has_properties(java_class))
		convert_properties(java_class, value, trail);
	else if (java_class->kind == CLASS_MAP)
		convert_entries(java_class->key, java_class->element, value, trail);
	else
		convert_items(java_class->element, value, trail);
	if (java_class->kind == CLASS_SET)
		drop_equal_scalars(value);
	return mark(value, true, java_class);
}

Value *
parameter_object_convert(const JavaClass *java_class, Value *value, const char *name)
{
	return convert(java_class, value, &(Trail){NULL, value_cstring(name)});
}

/* The argument that a scalar or a list without a name stands for, or NULL. */
static const Property *
unnamed_argument(const JavaClass *arguments, const Value *parameter)
{
	ListCell *cell;

	foreach(cell, arguments->properties)
		if (list_length(arguments->properties) == 1 ||
			(parameter->kind == VALUE_LIST &&
			 words_contain(LIST_NAMES, ((Property *) lfirst(cell))->name)))
			return lfirst(cell);
	return NULL;
}

/* An application's class with a handler may well be an object in JSON, but java.util.UUID is not.
 */
static bool
is_never_an_object(const JavaClass *java_class)
{
	if (java_class->kind == CLASS_UNKNOWN)
		return java_class->is_described && java_class->type != JAVA_BEAN;
	return java_class->kind <= CLASS_ENUM || class_is_collection(java_class);
}

/*
 * A scalar or a list answers to every name, so callers may as well pass it under the names that the
 * statement uses, or pass the only argument of a method without its name.  And parameterType often
 * names the class of a list's elements.
 */
Value *
parameter_object_create(const JavaClass *java_class, Value *parameter)
{
	bool is_object = parameter->kind == VALUE_MAP;
	const Property *only;

	if (java_class->kind == CLASS_ARGUMENTS && parameter->kind == VALUE_NULL)
		return mark(value_map(), true, java_class);
	if (java_class->kind == CLASS_ARGUMENTS && !is_object &&
		(only = unnamed_argument(java_class, parameter)) != NULL)
		return parameter_object_convert(property_class(java_class, only), parameter, only->name);

	if (is_object && is_never_an_object(java_class))
		convert_entries(NULL, java_class, parameter, NULL);
	else if (parameter->kind == VALUE_LIST &&
			 (java_class->kind == CLASS_BEAN || java_class->kind == CLASS_ENUM))
		convert_items(java_class, parameter, NULL);
	else if (is_object || (java_class->kind != CLASS_BEAN && java_class->kind != CLASS_MAP))
		return convert(java_class, parameter, NULL);
	return parameter;
}

/* Such a one stays as its column has it, which bigNumbers goes by. */
static bool
is_number_for(const Value *value, const JavaClass *java_class)
{
	return type_is_number(value->sql_type) && type_is_number(java_class->declared.type) &&
		   !java_class->is_described;
}

static Value *
convert_column(const JavaClass *java_class, Value *value, const Trail *trail, RoutineUse *routines)
{
	const TypeHandler *handler =
		routines != NULL && OidIsValid(value->sql_type)
			? handling_of(java_class, NULL, javatype_column_jdbc(value->sql_type)).handler
			: NULL;

	if (handler != NULL)
		registry_require_handler(handler, value->sql_type);
	if (handler != NULL && handler->from_sql != NULL)
		value = routine_invoke_values(routine_prepare(handler->from_sql, routines), &value);
	return convert(java_class, value, trail);
}

/* A ParamMap takes any key that MyBatis puts in it. */
static void
settle(Value *value, const Trail *outer, RoutineUse *routines)
{
	const JavaClass *java_class = value_java_class(value);

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	for (int i = 0; value->kind == VALUE_LIST && i < value->list.count; i++)
		settle(value->list.items[i], &(Trail){outer, NULL, i}, routines);
	for (int i = 0; value->kind == VALUE_MAP && i < value->map.count; i++)
	{
		ValueEntry *entry = &value->map.entries[i];
		Trail trail = {outer, entry->key};
		const Property *property =
			class_has_properties(java_class) ? property_of_key(java_class, entry->key) : NULL;

		if (property == NULL && java_class != NULL && java_class->kind == CLASS_BEAN)
			fault_raise(reflector_no_property(java_class, value_to_cstring(entry->key), (Place){0}),
						NULL);
		if (property != NULL && !entry->value->has_class &&
			!is_number_for(entry->value, property_class(java_class, property)))
			entry->value = convert_column(property_class(java_class, property), entry->value,
										  &trail, routines);
		else
			settle(entry->value, &trail, routines);
	}
}

void
parameter_object_settle(Value *parameter, RoutineUse *routines)
{
	settle(parameter, NULL, routines);
}
