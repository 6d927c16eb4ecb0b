/*
 * object_members.c
 *	  Answers for the properties and getters of beans, of a method's arguments, and of enums.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "compat.h"
#include "reflection/java_scalar.h"
#include "reflection/object_members.h"
#include "reflection/parameter_object.h"
#include "reflection/reflector.h"
#include "reflection/type_handlers.h"
#include "util/words.h"
#include "value/to_datum.h"

/* The property that getName() or isName() reads; else the name, as for a record. */
static char *
property_of_method(const char *name, int length)
{
	char *method = pnstrdup(name, length);
	int prefix = strncmp(method, "get", 3) == 0 ? 3 : strncmp(method, "is", 2) == 0 ? 2 : 0;
	char *property = method + prefix;

	if (prefix == 0 || *property < 'A' || *property > 'Z')
		return method;
	if (property[1] < 'A' || property[1] > 'Z')
		*property = (char) pg_ascii_tolower(*property);
	return property;
}

/* Under its own name, or else that of its position.  NULL if it is absent. */
static Value *
given_value(const Value *object, const JavaClass *java_class, const Property *property)
{
	Value *value = value_map_get(object, property->name, (int) strlen(property->name));
	ListCell *cell;

	foreach(cell, value ? NIL : java_class->positions)
		if (lfirst(cell) == property)
		{
			const char *name = psprintf(POSITION_PREFIX "%d", foreach_current_index(cell) + 1);

			if (class_property(java_class, name, (int) strlen(name)) == NULL)
				return value_map_get(object, name, (int) strlen(name));
		}
	return value;
}

static bool
is_changed_by_setter(const Value *object, const Property *property)
{
	ListCell *cell;

	foreach(cell, property->changed_by)
	{
		const char *name = ((Property *) lfirst(cell))->name;

		if (value_map_get(object, name, (int) strlen(name)) != NULL)
			return true;
	}
	return false;
}

static Value *
property_value(const Value *object, const JavaClass *java_class, const Property *property)
{
	Value *value = given_value(object, java_class, property);

	if (value != NULL)
		return value;
	if (property->needs_java || is_changed_by_setter(object, property))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("property \"%s\" of %s is absent, and only Java can compute it",
					   property->name, reflector_title(java_class)),
				errhint("Pass its value under the key \"%s\".", property->name));
	return parameter_object_convert(
		property_class(java_class, property),
		property->initial ? value_from_jsonb(property->initial) : value_null(), property->name);
}

static Value *
bean_member(const Value *object, const JavaClass *java_class, const char *name, int length,
			bool is_call)
{
	Value *value =
		is_call && java_class->kind == CLASS_ARGUMENTS ? NULL : value_map_get(object, name, length);
	const Property *property;

	if (value != NULL)
		return value;

	/* The methods of Map and of Object are left to the kind of the value. */
	if (is_call && (java_class->kind == CLASS_ARGUMENTS ||
					words_contain("toString hashCode", pnstrdup(name, length))))
		return NULL;
	property = parameter_object_property(java_class, name, length);
	if (property == NULL && is_call)
	{
		name = property_of_method(name, length);
		length = (int) strlen(name);
		property = class_property(java_class, name, length);
	}
	if (property == NULL)
		fault_raise(reflector_no_property(java_class, pnstrdup(name, length), (Place){0}), NULL);
	return property_value(object, java_class, property);
}

static const Value *
find_getter(const JavaClass *java_class, const char *name)
{
	return java_class->getters ? value_map_get(java_class->getters, name, (int) strlen(name))
							   : NULL;
}

bool
object_members_enum_has(const JavaClass *java_class, const char *name)
{
	return find_getter(java_class, name) != NULL || words_contain("name toString", name) ||
		   (java_class->has_ordinals && strcmp(name, "ordinal") == 0);
}

/* A caller only chooses among values that the application wrote, so ${} may paste any of them. */
static Value *
enum_member(const Value *constant, const JavaClass *java_class, const char *name, int length,
			bool is_call)
{
	const char *written = pnstrdup(name, length);
	const char *property =
		is_call && !find_getter(java_class, written) ? property_of_method(name, length) : written;
	const Value *getter = find_getter(java_class, property);
	Value *value =
		getter ? value_map_get(getter, constant->string.data, constant->string.length) : NULL;

	if (value != NULL)
		return value_authored(value);
	if (strcmp(written, "toString") == 0 || (getter == NULL && strcmp(written, "name") == 0))
		return value_authored(value_string(constant->string.data, constant->string.length));
	if (getter == NULL && java_class->has_ordinals && strcmp(written, "ordinal") == 0)
		return value_integer(java_scalar_ordinal(java_class, constant));
	fault_raise(reflector_no_property(java_class, property, (Place){0}), NULL);
}

static Value *
bytes_length(const Value *bytes, const JavaClass *java_class)
{
	Conversion conversion = {java_class->declared};
	bool isnull;
	Datum datum = value_to_parameter(unconstify(Value *, bytes), BYTEAOID, &conversion, &isnull);

	return value_integer(VARSIZE_ANY_EXHDR(DatumGetPointer(datum)));
}

static Value *
read_member(const Value *object, const char *name, int length, bool is_call)
{
	const JavaClass *java_class = value_java_class(object);

	if (object->kind == VALUE_MAP && class_has_properties(java_class))
		return bean_member(object, java_class, name, length, is_call);
	if (object->kind == VALUE_STRING && java_class->kind == CLASS_ENUM)
		return enum_member(object, java_class, name, length, is_call);
	if (object->kind == VALUE_STRING && java_class->type == JAVA_BYTES &&
		strcmp(pnstrdup(name, length), "length") == 0)
		return bytes_length(object, java_class);
	return NULL;
}

const ValueClass object_members_behaviour = {read_member};

Value *
object_members_constant(const JavaClass *java_class, const char *name)
{
	Value *constant = value_cstring(name);

	if (java_class->kind != CLASS_ENUM || java_scalar_ordinal(java_class, constant) < 0)
		return NULL;
	return parameter_object_convert(java_class, constant, name);
}

Value *
object_members_known(const Value *map, const char *name, int length)
{
	const JavaClass *java_class = value_java_class(map);
	const Property *property = class_has_properties(java_class)
								   ? parameter_object_property(java_class, name, length)
								   : NULL;

	if (property == NULL || property->needs_java || is_changed_by_setter(map, property))
		return value_map_get(map, name, length);
	return property_value(map, java_class, property);
}

Value *
object_members_as_stored(Value *value)
{
	const JavaClass *java_class = value_java_class(value);
	const Storage *storage = java_class ? handling_of(java_class, NULL, NULL).storage : NULL;
	Value *copy = storage ? storage_write(storage, value) : NULL;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (value->kind == VALUE_LIST)
	{
		copy = value_list(NULL, 0);
		for (int i = 0; i < value->list.count; i++)
			value_list_append(copy, object_members_as_stored(value->list.items[i]));
	}
	else if (value->kind == VALUE_MAP)
	{
		copy = value_map();
		copy->map = value->map;
		copy->map.entries = value_alloc(value->map.count * sizeof(ValueEntry));
		copy->map.capacity = value->map.count;
		for (int i = 0; i < value->map.count; i++)
			copy->map.entries[i] = (ValueEntry){
				value->map.entries[i].key, object_members_as_stored(value->map.entries[i].value)};
	}
	return copy ? copy : value;
}
