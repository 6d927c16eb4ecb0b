/*
 * automap.c
 *	  Automatic mapping.
 */
#include "postgres.h"

#include "miscadmin.h"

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
		const char *property = name;
		AutoColumn *automatic;

		if (name == NULL || *name == '\0')
			continue;
		if (map->type != JAVA_MAP)
			property = spellings[column] + strlen(prefix);
		if (map->type != JAVA_MAP && config->camel_case)
			property = camel_case(property);
		if (is_mentioned(map, name, property))
			continue;

		automatic = palloc(sizeof(AutoColumn));
		*automatic = (AutoColumn){automap_find_column(descriptor, prefix, name), property};
		columns = lappend(columns, automatic);
	}
	return columns;
}
