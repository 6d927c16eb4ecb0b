/*
 * automap.c
 *	  Automatic mapping.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "reflection/reflector.h"
#include "reflection/type_handlers.h"
#include "resultset/automap.h"

static inline const char *
label_of(TupleDesc descriptor, int column)
{
	return NameStr(TupleDescAttr(descriptor, column)->attname);
}

/* The rest of the label, or NULL if it does not have the prefix. */
static const char *
after_prefix(const char *label, const char *prefix)
{
	Size length = strlen(prefix);

	return pg_strncasecmp(label, prefix, length) == 0 ? label + length : NULL;
}

int
automap_find_column(TupleDesc descriptor, const char *prefix, const char *name)
{
	CHECK_FOR_INTERRUPTS();
	for (int column = 0; column < descriptor->natts; column++)
	{
		const char *rest = after_prefix(label_of(descriptor, column), prefix);

		if (rest != NULL && pg_strcasecmp(rest, name) == 0)
			return column;
	}
	return -1;
}

bool
automap_has_prefix(TupleDesc descriptor, const char *prefix)
{
	for (int column = 0; column < descriptor->natts; column++)
		if (after_prefix(label_of(descriptor, column), prefix) != NULL)
			return true;
	return false;
}

/* A word that is all capitals is read as if it had none. */
static char *
camel_case(const char *name)
{
	char *property = palloc(strlen(name) + 1);
	char *out = property;

	for (name += strspn(name, "_"); *name != '\0'; name += strspn(name, "_"))
	{
		Size length = strcspn(name, "_");
		bool all_capitals = strcspn(name, "abcdefghijklmnopqrstuvwxyz") >= length;

		for (Size i = 0; i < length; i++)
			out[i] = (char) (all_capitals ? pg_ascii_tolower(name[i]) : name[i]);
		if (out != property)
			*out = (char) pg_ascii_toupper(*out);
		out += length;
		name += length;
	}
	*out = '\0';
	return property;
}

static bool
is_mentioned(const ResultMap *map, const char *column, const char *property)
{
	ListCell *cell;

	foreach(cell, map->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if ((mapping->column != NULL && pg_strcasecmp(mapping->column, column) == 0) ||
			(mapping->property != NULL && strcmp(mapping->property, property) == 0))
			return true;
	}
	return false;
}

const char *
automap_jdbc_type(TupleDesc descriptor, int column)
{
	return javatype_column_jdbc(TupleDescAttr(descriptor, column)->atttypid);
}

/* Its path is NULL if the class takes no such column. */
static Setter
find_setter(const Config *config, const ResultMap *map, const char *name, const char *spelling,
			TupleDesc descriptor, int column)
{
	Setter setter;

	if (map->type == JAVA_MAP)
		return (Setter){
			name, handling_plain_class(config->types, TupleDescAttr(descriptor, column)->atttypid)};
	if (map->java_class == NULL)
		return (Setter){config->camel_case ? camel_case(spelling) : spelling};
	setter = reflector_find(map->java_class, name, config->camel_case);
	if (setter.path != NULL &&
		handling_exists(setter.java_class, automap_jdbc_type(descriptor, column)))
		return setter;
	return (Setter){0};
}

bool
automap_is_on(const Config *config, const ResultMap *map, bool joins_rows)
{
	if (map->auto_mapping_given)
		return map->auto_mapping;
	return config->auto_mapping >= (joins_rows ? AUTO_MAPPING_FULL : AUTO_MAPPING_PARTIAL);
}

List *
automap_columns(const Config *config, const ResultMap *map, bool joins_rows, const char *prefix,
				TupleDesc descriptor, const char *const *spellings)
{
	List *columns = NIL;

	if (!automap_is_on(config, map, joins_rows))
		return NIL;

	for (int column = 0; column < descriptor->natts; column++)
	{
		const char *name = after_prefix(label_of(descriptor, column), prefix);
		Setter setter;
		AutoColumn *automatic;

		if (name == NULL || *name == '\0')
			continue;
		setter =
			find_setter(config, map, name, spellings ? spellings[column] + strlen(prefix) : name,
						descriptor, column);
		if (setter.path == NULL || is_mentioned(map, name, setter.path))
			continue;

		automatic = palloc(sizeof(AutoColumn));
		*automatic = (AutoColumn){automap_find_column(descriptor, prefix, name), setter.path,
								  setter.java_class};
		columns = lappend(columns, automatic);
	}
	return columns;
}
