/*
 * typed_mappings.c
 *	  Gives each mapping the type of its property or argument, and with that its type handler.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "mapper/typed_mappings.h"
#include "reflection/object_members.h"
#include "reflection/reflector.h"
#include "reflection/type_handlers.h"

/* Those that automatic mapping may call.  It can reach further, through dotted labels. */
static List *
append_handlers(List *handlers, const JavaClass *bean)
{
	ListCell *cell;
	ListCell *argument;

	foreach(cell, bean->properties)
	{
		CHECK_FOR_INTERRUPTS();
		handlers = handling_append_readers(handlers, property_class(bean, lfirst(cell)));
	}
	foreach(cell, bean->constructors)
		foreach(argument, ((Constructor *) lfirst(cell))->arguments)
			handlers = handling_append_readers(
				handlers, type_registry_class(bean->registry,
											  ((ConstructorArgument *) lfirst(argument))->type));
	return handlers;
}

static void
set_class(ResultMap *map, const JavaClass *java_class)
{
	if (java_class->kind == CLASS_BEAN && java_class->storage == NULL)
	{
		map->type = JAVA_BEAN;
		map->automatic_handlers = append_handlers(NIL, java_class);
	}
	else if (java_class->kind == CLASS_MAP && java_class->storage == NULL)
		map->type = JAVA_MAP;
	else if (java_class->kind == CLASS_SCALAR || java_class->kind == CLASS_ENUM ||
			 java_class->storage != NULL)
	{
		map->type = java_class->kind == CLASS_SCALAR ? java_class->type : JAVA_NATIVE;
		map->automatic_handlers = handling_append_readers(NIL, java_class);
	}
	else
		return;
	map->java_class = java_class;
}

void
typed_map_set_class(ResultMap *map, TypeRegistry *types, const JavaClass *java_class)
{
	ListCell *cell;

	if (java_class != NULL)
		set_class(map, java_class);
	foreach(cell, types && map->type == JAVA_MAP ? handling_plain_classes(types) : NIL)
		map->automatic_handlers = handling_append_readers(map->automatic_handlers, lfirst(cell));
}

static inline bool
says_nothing(const JavaClass *java_class)
{
	return java_class == NULL || (java_class->kind == CLASS_UNKNOWN && !java_class->is_described);
}

/*
 * "target" is the class of the property or argument, or NULL.  javaType chooses the handler, but it
 * has no type arguments, and cannot show that a setter takes a primitive.
 */
static void
apply_class(Mapping *mapping, const JavaClass *target)
{
	const JavaClass *written = mapping->hints.java_class;
	const JavaClass *java_class = target;
	Handling handling;

	if (target == NULL && (written == NULL || !written->is_described))
		return;
	if (!says_nothing(written) && (target == NULL || !reflector_same_erasure(written, target)))
		java_class = written;
	mapping->java_class = says_nothing(target) ? java_class : target;
	if (says_nothing(java_class))
		return;

	if (mapping->kind != MAPPING_COLUMN)
	{
		mapping->many = class_is_collection(java_class) || class_is_collection(target);
		mapping->distinct = java_class->kind == CLASS_SET;
		mapping->java_type = JAVA_BEAN;
		return;
	}
	handling = handling_of(java_class, mapping->hints.handler, mapping->hints.jdbc_type);
	mapping->java_type = handling.type;
	mapping->storage = handling.storage;
	mapping->handler = handling.handler;
}

void
typed_mapping_resolve(Mapping *mapping, const ResultMap *owner)
{
	Setter setter = {0};

	if (mapping->property != NULL && owner->type == JAVA_BEAN && owner->java_class != NULL)
		setter = reflector_setter(owner->java_class, mapping->property, mapping->place);
	if (setter.fault != NULL && mapping->fault == NULL)
		mapping->fault = setter.fault;
	apply_class(mapping, setter.java_class);
}

const JavaClass *
typed_mapping_result_class(const Mapping *mapping)
{
	const JavaClass *java_class = mapping->java_class;

	return reflector_erasure(class_is_collection(java_class) ? java_class->element : java_class);
}

const char *
typed_case_value(const Mapping *discriminator, const char *written)
{
	const JavaClass *java_class = discriminator->java_class;
	bool is_name = false;
	ListCell *cell;

	foreach(cell, java_class && discriminator->storage ? java_class->constants : NIL)
	{
		const char *name = value_to_cstring(lfirst(cell));

		CHECK_FOR_INTERRUPTS();
		if (strcmp(value_to_cstring(value_for_text(object_members_constant(java_class, name))),
				   written) == 0)
			return name;
		is_name |= strcmp(name, written) == 0;
	}
	return is_name ? "" : written;
}

/* Constructors */

/* The parameter that the mapping at this position of a <constructor> fills, or NULL. */
static const ConstructorArgument *
parameter_for(const Constructor *constructor, const Mapping *mapping, int position)
{
	ListCell *cell;

	if (mapping->property == NULL)
		return list_nth(constructor->arguments, position);
	foreach(cell, constructor->arguments)
	{
		const ConstructorArgument *parameter = lfirst(cell);

		if (parameter->name != NULL && strcmp(parameter->name, mapping->property) == 0)
			return parameter;
	}
	return NULL;
}

static bool
constructor_fits(const JavaClass *bean, const Constructor *constructor, List *arguments)
{
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	if (list_length(constructor->arguments) != list_length(arguments))
		return false;
	foreach(cell, arguments)
	{
		const Mapping *mapping = lfirst(cell);
		const JavaClass *written = mapping->hints.java_class;
		const ConstructorArgument *parameter =
			parameter_for(constructor, mapping, foreach_current_index(cell));

		if (parameter == NULL ||
			(written != NULL && !reflector_same_erasure(
									written, type_registry_class(bean->registry, parameter->type))))
			return false;
	}
	return true;
}

static const Constructor *
find_constructor(const JavaClass *bean, List *arguments)
{
	const Constructor *found = NULL;
	ListCell *cell;

	foreach(cell, bean->constructors)
		if (constructor_fits(bean, lfirst(cell), arguments))
		{
			if (found != NULL)
				return NULL;
			found = lfirst(cell);
		}
	return found;
}

/* Without a constructor, a named argument is taken for the property of that name. */
static Mapping *
typed_argument(const Mapping *mapping, const JavaClass *bean, const ConstructorArgument *parameter)
{
	Mapping *copy = memcpy(palloc(sizeof(Mapping)), mapping, sizeof(Mapping));
	const JavaClass *target = NULL;

	if (parameter != NULL)
	{
		copy->property = parameter->property;
		target = type_registry_class(bean->registry, parameter->type);
	}
	else if (bean != NULL && mapping->property != NULL)
		target = reflector_setter(bean, mapping->property, mapping->place).java_class;
	apply_class(copy, target);
	return copy;
}

const Fault *
typed_map_choose_constructor(ResultMap *map)
{
	const JavaClass *bean = map->type == JAVA_BEAN ? map->java_class : NULL;
	const Constructor *constructor = NULL;
	List *arguments = NIL;
	int position = 0;
	ListCell *cell;

	foreach(cell, map->mappings)
		if (((Mapping *) lfirst(cell))->is_argument)
			arguments = lappend(arguments, lfirst(cell));
	if (arguments != NIL && bean != NULL && bean->constructors != NIL &&
		(constructor = find_constructor(bean, arguments)) == NULL)
		return fault_make(((Mapping *) linitial(arguments))->place, ERRCODE_UNDEFINED_FUNCTION,
						  "invalid-mapper", "Give each argument its javaType or its name.",
						  "%s has no single constructor for these arguments",
						  reflector_title(bean));

	foreach(cell, map->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if (mapping->is_argument && (bean != NULL || mapping->hints.java_class != NULL))
			lfirst(cell) = typed_argument(
				mapping, bean, constructor ? parameter_for(constructor, mapping, position) : NULL);
		position += mapping->is_argument;
	}
	return NULL;
}
