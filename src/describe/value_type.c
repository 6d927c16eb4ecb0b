/*
 * value_type.c
 *	  Widens types, keeping each alternative once.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "describe/value_type.h"
#include "resultset/compiler.h"
#include "util/words.h"

Oid
scalar_base_type(const ScalarType *scalar)
{
	return scalar->is_base64 ? BYTEAOID : getBaseType(scalar->sql.oid);
}

bool
value_type_is_empty(const ValueType *type)
{
	return !type->is_open && !type->is_reference && type->scalars == NIL && type->objects == NIL &&
		   type->ancestors == NIL && type->element == NULL;
}

void
value_type_add_scalar(ValueType *type, ScalarType scalar)
{
	ListCell *cell;

	foreach(cell, type->scalars)
	{
		ScalarType *known = lfirst(cell);

		if (known->sql.oid != scalar.sql.oid || known->is_base64 != scalar.is_base64)
			continue;
		if (known->sql.typmod != scalar.sql.typmod)
			known->sql.typmod = -1;
		known->sql.is_flat &= scalar.sql.is_flat;
		known->constants = known->constants && scalar.constants
							   ? list_union_ptr(known->constants, scalar.constants)
							   : NIL;
		return;
	}
	scalar.constants = list_copy(scalar.constants);
	type->scalars =
		lappend(type->scalars, memcpy(palloc(sizeof(ScalarType)), &scalar, sizeof(ScalarType)));
}

void
value_type_add_map(ValueType *type, const ResultMap *map)
{
	ListCell *cell;

	foreach(cell, type->maps)
		if (resultmap_is_same(lfirst(cell), map))
			return;
	type->maps = lappend(type->maps, unconstify(ResultMap *, map));
}

void
value_type_add_all(ValueType *type, const ValueType *other)
{
	ListCell *cell;

	type->is_open |= other->is_open;
	foreach(cell, other->scalars)
		value_type_add_scalar(type, *(ScalarType *) lfirst(cell));
	foreach(cell, other->maps)
		value_type_add_map(type, lfirst(cell));
	type->objects = list_concat_unique_ptr(type->objects, other->objects);
	if (other->element == NULL)
		return;
	value_type_add_all(value_type_element(type), other->element);
	type->element->may_be_null |= other->element->may_be_null;
	type->element->is_shared |= type->is_shared;
}

ValueType *
value_type_element(ValueType *type)
{
	if (type->element == NULL)
		type->element = palloc0(sizeof(ValueType));
	return type->element;
}

/* Without its package, or the class that it is nested in. */
static const char *
simple_class_name(const ResultMap *map)
{
	const char *name = map->java_class ? map->java_class->name : map->type_name;

	if (name == NULL || map->type != JAVA_BEAN)
		return NULL;
	return strchr(name, '$') ? strrchr(name, '$') + 1 : words_last_part(name);
}

/* An id such as BaseResultMap says less than the class. */
const char *
resultmap_name(const ResultMap *map, const char *place)
{
	const char *class_name = simple_class_name(map);
	const char *id = words_last_part(map->id);

	if (map->origin != NULL || map->is_result_type)
		return class_name ? class_name : place;
	return class_name != NULL && strstr(id, "Result") != NULL ? class_name : id;
}

MappedObject *
mapped_object_create(const ResultMap *map, const char *place)
{
	MappedObject *object = palloc0(sizeof(MappedObject));

	object->map = map;
	object->name = pstrdup(map ? resultmap_name(map, place) : place);
	object->place = pstrdup(place);
	if (map != NULL)
	{
		object->identity = mapped_object_create(NULL, psprintf("%s ref", object->name));
		object->identity->place = psprintf("%s ref", place);
	}
	return object;
}

MappedObject *
value_type_object(ValueType *type, const ResultMap *map, const char *place)
{
	ListCell *cell;

	foreach(cell, type->objects)
	{
		MappedObject *object = lfirst(cell);

		if (map && object->map ? resultmap_is_same(object->map, map) : object->map == map)
			return object;
	}
	type->objects = lappend(type->objects, mapped_object_create(map, place));
	return llast(type->objects);
}

PropertyType *
mapped_object_property(MappedObject *object, const char *name)
{
	PropertyType *property =
		words_find_named(object->properties, offsetof(PropertyType, name), name, false);

	CHECK_FOR_INTERRUPTS();
	if (property != NULL)
		return property;
	property = palloc0(sizeof(PropertyType));
	property->name = pstrdup(name);
	object->properties = lappend(object->properties, property);
	return property;
}
