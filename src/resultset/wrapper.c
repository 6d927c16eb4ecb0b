/*
 * wrapper.c
 *	  The set of CompiledMaps that one result map needs for one row type.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "resultset/automap.h"
#include "resultset/compiler.h"
#include "resultset/wrapper.h"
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

CompiledMap *
resultset_find(ResultSetWrapper *set, const ResultMap *map, const char *prefix, bool joining)
{
	CompiledMap *compiled;
	int ancestor_state = set->nstates;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, set->resultset)
	{
		compiled = lfirst(cell);
		if (!resultmap_is_same(compiled->map, map))
			continue;
		if (compiled->joins_rows == joining && pg_strcasecmp(compiled->prefix, prefix) == 0)
			return compiled;
		ancestor_state = compiled->ancestor_state;
	}

	compiled = palloc0(sizeof(CompiledMap));
	compiled->map = map;
	compiled->prefix = prefix;
	compiled->joins_rows = joining;
	compiled->ancestor_state = ancestor_state;
	set->nstates += ancestor_state == set->nstates;
	set->resultset = lappend(set->resultset, compiled);
	return compiled;
}

ResultSetWrapper *
resultset_create(const Config *config, const ResultMap *map, TupleDesc descriptor,
				 const char *const *spellings)
{
	ResultSetWrapper *set = palloc0(sizeof(ResultSetWrapper));

	set->memory = CurrentMemoryContext;
	set->config = config;
	set->descriptor = descriptor;
	set->spellings = spellings;
	set->root = resultset_find(set, map, "", resultmap_joins_rows(map));
	return set;
}

bool
resultset_is_sound(const ResultSetWrapper *set)
{
	return !set->compiling &&
		   (set->catalog_version == 0 || set->catalog_version == catalog_version());
}

int
resultset_require_column(const ResultSetWrapper *set, const char *prefix, const char *name)
{
	int column = automap_find_column(set->descriptor, prefix, name);

	if (column == NO_COLUMN)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("query does not return the column \"%s%s\"", prefix, name));
	return column;
}

List *
resultset_columns(const ResultSetWrapper *set, const char *names)
{
	List *columns = NIL;
	ListCell *cell;

	foreach(cell, words_split(names, ","))
		columns = lappend_int(columns, resultset_require_column(set, "", lfirst(cell)));
	return columns;
}

static ColumnReader
create_reader(ResultSetWrapper *set, int column, Handling handling, const Place *place)
{
	if (handling.handler != NULL && handling.handler->from_sql != NULL)
		set->catalog_version = catalog_version();
	return column_reader(set->descriptor, column, handling, place);
}

ColumnReader
resultset_reader(ResultSetWrapper *set, const Mapping *mapping, int column, JavaType java_type)
{
	ColumnReader reader;

	if (mapping->fault == NULL)
		return create_reader(set, column, (Handling){java_type, mapping->storage, mapping->handler},
							 &mapping->place);

	/* MyBatis looks for the setter only when it has a value for it. */
	reader = plain_reader(set, column, &mapping->place);
	reader.direct = false;
	reader.fault = mapping->fault;
	return reader;
}

ColumnReader
resultset_class_reader(ResultSetWrapper *set, const JavaClass *java_class, int column,
					   const Place *place)
{
	if (java_class == NULL)
		return plain_reader(set, column, place);
	return create_reader(set, column,
						 handling_of(java_class, NULL, automap_jdbc_type(set->descriptor, column)),
						 place);
}
