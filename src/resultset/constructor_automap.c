/*
 * constructor_automap.c
 *	  Constructor auto-mapping, by the order of the columns or by the names of the arguments.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "reflection/reflector.h"
#include "reflection/type_handlers.h"
#include "resultset/constructor_automap.h"

static bool
needs_constructor(const ResultMap *map)
{
	ListCell *cell;

	if (map->type != JAVA_BEAN || map->java_class == NULL ||
		!map->java_class->lacks_default_constructor)
		return false;
	foreach(cell, map->mappings)
		if (((Mapping *) lfirst(cell))->is_argument)
			return false;
	return true;
}

static bool
takes_all_columns(const JavaClass *bean, const Constructor *constructor, TupleDesc descriptor)
{
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	if (list_length(constructor->arguments) != descriptor->natts)
		return false;
	foreach(cell, constructor->arguments)
		if (!handling_exists(
				type_registry_class(bean->registry, ((ConstructorArgument *) lfirst(cell))->type),
				automap_jdbc_type(descriptor, foreach_current_index(cell))))
			return false;
	return true;
}

/* Of several that fit, MyBatis takes any; here none is taken. */
static const Constructor *
choose_constructor(const Config *config, const JavaClass *bean, TupleDesc descriptor)
{
	const Constructor *found = NULL;
	int count = 0;
	ListCell *cell;

	foreach(cell, bean->constructors)
	{
		const Constructor *constructor = lfirst(cell);

		if (constructor->is_automatic || list_length(bean->constructors) == 1)
			return constructor;
		if (!config->arguments_by_name && takes_all_columns(bean, constructor, descriptor))
		{
			found = constructor;
			count++;
		}
	}
	return count == 1 ? found : NULL;
}

static bool
label_is_name(const char *label, const char *name, bool drop_underscores)
{
	for (; *label != '\0'; label++)
		if ((*label != '_' || !drop_underscores) &&
			pg_ascii_tolower(*label) != pg_ascii_tolower(*name++))
			return false;
	return *name == '\0';
}

/* The last that fits, as in MyBatis; -1 if there is none. */
static int
column_named(const Config *config, TupleDesc descriptor, const char *prefix, const char *name)
{
	Size length = strlen(prefix);

	for (int column = descriptor->natts - 1; name != NULL && column >= 0; column--)
	{
		const char *label = NameStr(TupleDescAttr(descriptor, column)->attname);

		if (pg_strncasecmp(label, prefix, length) == 0 &&
			label_is_name(label + length, name, config->camel_case))
			return column;
	}
	return -1;
}

List *
automap_constructor(const Config *config, const ResultMap *map, const char *prefix,
					TupleDesc descriptor, const Fault **fault)
{
	const JavaClass *bean = map->java_class;
	const Constructor *constructor;
	List *columns = NIL;
	ListCell *cell;

	*fault = NULL;
	if (!needs_constructor(map))
		return NIL;
	constructor =
		automap_is_on(config, map, false) ? choose_constructor(config, bean, descriptor) : NULL;
	if (constructor == NULL)
		*fault = fault_make(map->place, ERRCODE_UNDEFINED_FUNCTION, "invalid-mapper",
							"Give the result map a <constructor>.",
							"%s has no constructor that can be mapped automatically",
							reflector_title(bean));

	foreach(cell, constructor ? constructor->arguments : NIL)
	{
		const ConstructorArgument *argument = lfirst(cell);
		int column = foreach_current_index(cell);
		const char *property = argument->property ? argument->property : psprintf("arg%d", column);
		AutoColumn *automatic;

		if (config->arguments_by_name)
			column = column_named(config, descriptor, prefix, argument->name);
		if (column < 0 || column >= descriptor->natts)
		{
			*fault = fault_make(map->place, ERRCODE_UNDEFINED_COLUMN, "missing-column",
								"Select a column for each argument of the constructor.",
								"query returns no column for the argument \"%s\" of %s", property,
								reflector_title(bean));
			return NIL;
		}

		/* MyBatis reads by label, so of two equal ones it gets the first. */
		automatic = palloc(sizeof(AutoColumn));
		*automatic =
			(AutoColumn){automap_find_column(descriptor, "",
											 NameStr(TupleDescAttr(descriptor, column)->attname)),
						 property, type_registry_class(bean->registry, argument->type)};
		columns = lappend(columns, automatic);
	}
	return columns;
}
