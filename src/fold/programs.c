/*
 * programs.c
 *	  The set of Programs that one result map needs for one row type.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "fold/automap.h"
#include "fold/compiler.h"
#include "util/catalog_watch.h"
#include "util/words.h"

static bool
joins_rows(const ResultMap *map, List **seen)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, map->mappings)
		if (((Mapping *) lfirst(cell))->kind == MAPPING_JOIN)
			return true;
	if (map->discriminator == NULL || list_member_ptr(*seen, map))
		return false;
	*seen = lappend(*seen, unconstify(ResultMap *, map));
	foreach(cell, map->discriminator->cases)
		if (joins_rows(((DiscriminatorCase *) lfirst(cell))->map, seen))
			return true;
	return false;
}

bool
resultmap_joins_rows(const ResultMap *map)
{
	List *seen = NIL;

	return joins_rows(map, &seen);
}

Program *
programs_find(ProgramSet *set, const ResultMap *map, const char *prefix, bool joining)
{
	Program *program;
	int ancestor_state = set->nstates;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, set->programs)
	{
		program = lfirst(cell);
		if (program->map != map && (map->origin == NULL || program->map->origin != map->origin))
			continue;
		if (program->joins_rows == joining && pg_strcasecmp(program->prefix, prefix) == 0)
			return program;
		ancestor_state = program->ancestor_state;
	}

	program = palloc0(sizeof(Program));
	program->map = map;
	program->prefix = prefix;
	program->joins_rows = joining;
	program->ancestor_state = ancestor_state;
	set->nstates += ancestor_state == set->nstates;
	set->programs = lappend(set->programs, program);
	return program;
}

ProgramSet *
programs_create(const Config *config, const ResultMap *map, TupleDesc descriptor,
				const char *const *spellings)
{
	ProgramSet *set = palloc0(sizeof(ProgramSet));

	set->memory = CurrentMemoryContext;
	set->config = config;
	set->descriptor = descriptor;
	set->spellings = spellings;
	set->root = programs_find(set, map, "", resultmap_joins_rows(map));
	return set;
}

bool
programs_are_sound(const ProgramSet *set)
{
	return !set->compiling &&
		   (set->catalog_version == 0 || set->catalog_version == catalog_version());
}

int
programs_require_column(const ProgramSet *set, const char *prefix, const char *name)
{
	int column = automap_find_column(set->descriptor, prefix, name);

	if (column == NO_COLUMN)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("query does not return the column \"%s%s\"", prefix, name));
	return column;
}

List *
programs_columns(const ProgramSet *set, const char *names)
{
	List *columns = NIL;
	ListCell *cell;

	foreach(cell, words_split(names, ","))
		columns = lappend_int(columns, programs_require_column(set, "", lfirst(cell)));
	return columns;
}

ColumnReader
programs_reader(ProgramSet *set, const Mapping *mapping, int column, JavaType java_type)
{
	if (mapping->handler != NULL && mapping->handler->from_sql != NULL)
		set->catalog_version = catalog_version();
	return column_reader(set->descriptor, column, java_type, mapping->handler, &mapping->place);
}
