/*
 * class_checks.c
 *	  Finds constructors without their columns, missing type handlers, and setters that do more
 *	  than set.
 */
#include "postgres.h"

#include "analyze/variant.h"
#include "check/class_checks.h"
#include "check/script_checks.h"
#include "reflection/reflector.h"
#include "reflection/type_handlers.h"
#include "resultset/constructor_automap.h"

static void
check_handler(Findings *findings, const MappedColumns *mapped, const AutoColumn *automatic)
{
	const char *jdbc_type = automap_jdbc_type(mapped->descriptor, automatic->column);
	Oid type = TupleDescAttr(mapped->descriptor, automatic->column)->atttypid;
	const TypeHandler *handler =
		automatic->java_class ? handling_of(automatic->java_class, NULL, jdbc_type).handler : NULL;

	check_type_handler(findings, handler, mapped->map->place);
	findings_add_fault(findings, missing_handler_fault(handler, type, mapped->map->place));
}

void
check_side_effect(Findings *findings, const JavaClass *bean, const Property *set,
				  const Property *changed, Place place)
{
	findings_add(findings, SEVERITY_WARNING, "setter-needs-java", place,
				 psprintf("the setter of \"%s\" in %s %s", set->name, reflector_title(bean),
						  changed == set ? "changes the value"
										 : psprintf("also changes \"%s\"", changed->name)),
				 "No Java runs here.  Compute that property in the SQL or in the caller.");
}

static void
check_setter(Findings *findings, const ResultMap *map, const char *name, Place place)
{
	const Property *property = class_has_properties(map->java_class)
								   ? class_property(map->java_class, name, (int) strlen(name))
								   : NULL;
	ListCell *cell;

	foreach(cell, property ? property->side_effects : NIL)
		check_side_effect(findings, map->java_class, property, lfirst(cell), place);
}

void
check_class_columns(Findings *findings, const MappedColumns *mapped)
{
	const ResultMap *map = mapped->map;
	TupleDesc descriptor = mapped->descriptor;
	const Fault *fault;
	ListCell *cell;

	if (map->java_class == NULL && (map->type != JAVA_MAP || mapped->config->types == NULL))
		return;
	if (javatype_is_scalar(map->type))
	{
		if (map->mappings == NIL && descriptor->natts > 0)
			check_handler(findings, mapped, &(AutoColumn){0, NULL, map->java_class});
		return;
	}

	foreach(cell, automap_constructor(mapped->config, map, mapped->prefix, descriptor, &fault))
		check_handler(findings, mapped, lfirst(cell));
	if (mapped->is_complete && map->discriminator == NULL)
		findings_add_fault(findings, fault);
	foreach(cell, automap_columns(mapped->config, map, mapped->joins_rows, mapped->prefix,
								  descriptor, NULL))
	{
		check_handler(findings, mapped, lfirst(cell));
		check_setter(findings, map, ((AutoColumn *) lfirst(cell))->property, map->place);
	}
	foreach(cell, map->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if (mapping->property != NULL && !mapping->is_argument &&
			(mapping->column == NULL || mapping->key_parts != NIL ||
			 automap_find_column(descriptor, mapped->prefix, mapping->column) >= 0))
			check_setter(findings, map, mapping->property, mapping->place);
	}
}
