/*
 * guessed_types.c
 *	  Reads types from the mappings alone.  Any column may be missing, so nothing is required.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"

#include "describe/column_values.h"
#include "describe/guessed_types.h"
#include "resultset/automap.h"
#include "resultset/compiler.h"
#include "resultset/wrapper.h"

static void add_objects(ModelBuilder *builder, ValueType *type, const ResultMap *map,
						const char *place);

static void
add_mapping(ModelBuilder *builder, MappedObject *object, const Mapping *mapping)
{
	const char *name = mapping->property;
	const char *dot = strchr(name, '.');
	ValueType *type;

	/* The object that dotted properties make is left open. */
	if (dot != NULL && dot != name && dot[1] != '\0')
	{
		mapped_object_property(object, pnstrdup(name, dot - name))->value.is_open = true;
		return;
	}
	type = &mapped_object_property(object, name)->value;
	type->may_be_null |= builder->statement->config->call_setters_on_nulls;
	if (mapping->fault != NULL)
		type->is_open = true;
	else if (mapping->kind == MAPPING_COLUMN)
		handling_add_values(type,
							(Handling){mapping->java_type, mapping->storage, mapping->handler});
	else if (mapping->kind == MAPPING_SELECT)
		model_add_select(builder, type, mapping);
	else
	{
		type = mapping->many ? value_type_element(type) : type;
		type->may_be_null |= mapping->kind == MAPPING_RESULT_SET;
		add_objects(builder, type, mapping->nested, psprintf("%s %s", object->name, name));
	}

	if (mapping->lazy)
	{
		MappedObject *references =
			value_type_object(&mapped_object_property(object, REFERENCES_KEY)->value, NULL,
							  psprintf("%s lazy", object->name));

		references->nways = 1;
		mapped_object_property(references, name)->value.is_reference = true;
	}
}

/* A declared class takes no column that it has no property for, except in its constructor. */
static void
add_automatic(const ModelBuilder *builder, MappedObject *object)
{
	const JavaClass *bean = object->map->java_class;
	ListCell *cell;

	if (bean == NULL || bean->kind != CLASS_BEAN || bean->lacks_default_constructor)
	{
		object->is_open = true;
		return;
	}
	foreach(cell, bean->properties)
	{
		const Property *property = lfirst(cell);
		const JavaClass *value_class = type_registry_class(bean->registry, property->type);
		ValueType *type;

		if (words_find_named(object->properties, offsetof(PropertyType, name), property->name,
							 false))
			continue;
		type = &mapped_object_property(object, property->name)->value;
		type->may_be_null = builder->statement->config->call_setters_on_nulls;
		if ((value_class->kind == CLASS_SCALAR || value_class->kind == CLASS_ENUM) &&
			value_class->jdbc_storages == NIL)
			handling_add_values(type, handling_of(value_class, NULL, NULL));
		else
			type->is_open = true;
	}
}

static MappedObject *
object_of(ModelBuilder *builder, const ResultMap *map, const char *place)
{
	MappedObject *object;
	PropertyType *distance;
	ListCell *cell;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	foreach(cell, builder->guessed)
		if (resultmap_is_same(((MappedObject *) lfirst(cell))->map, map))
			return lfirst(cell);
	object = mapped_object_create(map, place);
	builder->guessed = lappend(builder->guessed, object);
	object->is_guessed = true;
	object->nways = 1;
	foreach(cell, map->mappings)
		if (((Mapping *) lfirst(cell))->property != NULL)
			add_mapping(builder, object, lfirst(cell));

	distance = mapped_object_property(object->identity, ANCESTOR_KEY);
	value_type_add_scalar(&distance->value, (ScalarType){{INT4OID, -1}});
	distance->npresent = object->identity->nways = 1;
	object->identity->is_open = true;
	return object;
}

/* A scalar's class or first mapping may have a handler. */
static void
add_scalar(ValueType *type, const ResultMap *map)
{
	if (map->java_class != NULL || map->mappings != NIL)
		type->is_open = true;
	else
		handling_add_values(type, (Handling){map->type});
}

static void
add_objects(ModelBuilder *builder, ValueType *type, const ResultMap *map, const char *place)
{
	List *choices = list_make1(unconstify(ResultMap *, map));

	type->is_shared = true;
	value_type_add_map(type, map);
	for (int i = 0; i < list_length(choices); i++)
	{
		const ResultMap *choice = list_nth(choices, i);
		ListCell *cell;

		if (choice->fault != NULL)
			type->is_open = true;
		else if (javatype_is_scalar(choice->type))
			add_scalar(type, choice);
		else
			type->objects =
				list_append_unique_ptr(type->objects, object_of(builder, choice, place));
		foreach(cell, choice->discriminator ? choice->discriminator->cases : NIL)
			choices = list_append_unique_ptr(
				choices, unconstify(ResultMap *, ((DiscriminatorCase *) lfirst(cell))->map));
	}
}

static bool
has_argument_join(List *objects)
{
	ListCell *cell;

	foreach(cell, objects)
	{
		ListCell *inner;

		foreach(inner, ((MappedObject *) lfirst(cell))->map->mappings)
			if (((Mapping *) lfirst(inner))->kind == MAPPING_JOIN &&
				is_single_argument(lfirst(inner)))
				return true;
	}
	return false;
}

void
guessed_types_add(ModelBuilder *builder, ValueType *result)
{
	const Statement *statement = builder->statement;
	const ResultMap *map = linitial(statement->result_maps);
	bool all_join_rows;
	ListCell *cell;

	result->may_be_null = true;
	if (list_length(statement->result_maps) > 1)
	{
		result->is_open = true;
		return;
	}
	add_objects(builder, result, map, model_root_place(builder));

	/* An argument's map, and that of a later result set, may be applied to single rows. */
	all_join_rows = resultmap_joins_rows(map) && statement->result_sets == NIL &&
					!has_argument_join(builder->guessed);
	foreach(cell, builder->guessed)
	{
		MappedObject *object = lfirst(cell);
		const JavaClass *bean = object->map->java_class;

		if (automap_is_on(statement->config, object->map, all_join_rows) ||
			(bean != NULL && bean->lacks_default_constructor))
			add_automatic(builder, object);
	}
}
