/*
 * argument_names.c
 *	  Gives each <arg> and <idArg> without a name a property of its own.
 *
 * Java passes arguments by position, but JSON needs keys.  An argument is called after its column,
 * or else after its result map or select.  If another mapping has that name too, it is called after
 * its columnPrefix or its select, and failing that after its position: arg0, arg1.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "mapper/argument_names.h"
#include "util/table.h"
#include "util/words.h"

static inline bool
is_unnamed(const Mapping *mapping)
{
	return mapping->is_argument && mapping->property == NULL;
}

/* Whether nothing is lost if both have one name. */
static bool
give_one_value(const Mapping *argument, const Mapping *other)
{
	if (argument->kind != MAPPING_COLUMN || other->kind != MAPPING_COLUMN ||
		argument->column == NULL || other->column == NULL ||
		pg_strcasecmp(argument->column, other->column) != 0)
		return false;

	/* A property that is set from the argument's column is what the argument is for. */
	return !other->is_argument ||
		   (argument->java_type == other->java_type && argument->handler == other->handler);
}

/* The id of the result map or select that gives the value, or NULL. */
static const char *
source_name(const Mapping *argument)
{
	if (argument->nested != NULL)
		return words_last_part(argument->nested->id);
	return argument->select ? words_last_part(argument->select->id) : NULL;
}

/* A composite key is no name. */
static const char *
first_choice(const Mapping *argument)
{
	if (argument->column != NULL && strpbrk(argument->column, "=,") == NULL)
		return argument->column;
	return source_name(argument);
}

static const char *
second_choice(const Mapping *argument)
{
	Size length = argument->prefix ? strlen(argument->prefix) : 0;

	while (length > 0 && strchr("_.", argument->prefix[length - 1]) != NULL)
		length--;
	return length > 0 ? pnstrdup(argument->prefix, length) : source_name(argument);
}

/* "taken" has the Mapping for each name.  The cell's argument gets the name if that is free. */
static bool
take_name(Table *taken, ListCell *cell, const char *name)
{
	const Mapping *holder = name ? table_get_name(taken, name) : NULL;
	Mapping *named;

	if (name == NULL || (holder != NULL && !give_one_value(lfirst(cell), holder)))
		return false;
	named = memcpy(palloc(sizeof(Mapping)), lfirst(cell), sizeof(Mapping));
	named->property = name;
	lfirst(cell) = named;
	if (holder == NULL)
		table_put_name(taken, name, named);
	return true;
}

/* A dotted property also takes the name of the object that it is in. */
static const Fault *
take_written_names(Table *taken, List *mappings)
{
	ListCell *cell;

	foreach(cell, mappings)
	{
		Mapping *mapping = lfirst(cell);
		const Mapping *holder;

		if (mapping->property == NULL)
			continue;
		holder = table_get_name(taken, mapping->property);
		if (holder != NULL && holder->is_argument && mapping->is_argument &&
			strcmp(holder->property, mapping->property) == 0 && !give_one_value(mapping, holder))
			return fault_make(mapping->place, ERRCODE_INVALID_OBJECT_DEFINITION, "invalid-mapper",
							  "Give each argument a name of its own.",
							  "<constructor> has two arguments named \"%s\"", mapping->property);
		table_put(taken, mapping->property, strcspn(mapping->property, "."), mapping);
		table_put_name(taken, mapping->property, mapping);
	}
	return NULL;
}

/* A plain column has the best claim to its name.  Of others that want one name, none gets it. */
static void
take_first_choices(Table *taken, List *mappings)
{
	Table *wishes = table_new(CurrentMemoryContext); /* the only cell, or else the list */
	ListCell *cell;

	foreach(cell, mappings)
	{
		const Mapping *mapping = lfirst(cell);
		const char *name = is_unnamed(mapping) ? first_choice(mapping) : NULL;

		if (name != NULL && mapping->kind == MAPPING_COLUMN)
			take_name(taken, cell, name);
		else if (name != NULL)
			table_put_name(wishes, name, table_get_name(wishes, name) ? (void *) mappings : cell);
	}
	foreach(cell, mappings)
	{
		const char *name = is_unnamed(lfirst(cell)) ? first_choice(lfirst(cell)) : NULL;

		if (name != NULL && table_get_name(wishes, name) == cell)
			take_name(taken, cell, name);
	}
	table_discard(wishes);
}

static void
take_other_names(Table *taken, List *mappings)
{
	int position = 0;
	ListCell *cell;

	foreach(cell, mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if (is_unnamed(mapping) && !take_name(taken, cell, second_choice(mapping)))
		{
			const char *name = psprintf("arg%d", position);

			while (!take_name(taken, cell, name))
			{
				CHECK_FOR_INTERRUPTS();
				name = psprintf("%s_", name);
			}
		}
		position += mapping->is_argument;
	}
}

static bool
has_constructor(const ResultMap *map)
{
	ListCell *cell;

	foreach(cell, map->mappings)
		if (((Mapping *) lfirst(cell))->is_argument)
			return true;
	return false;
}

const Fault *
arguments_name(ResultMap *map)
{
	Table *taken;
	const Fault *fault;

	if (!has_constructor(map))
		return NULL;
	taken = table_new(CurrentMemoryContext);
	fault = take_written_names(taken, map->mappings);
	take_first_choices(taken, map->mappings);
	take_other_names(taken, map->mappings);
	table_discard(taken);
	return fault;
}
