/*
 * column_owners.c
 *	  Tells which of the maps in a join a column is meant for.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "nodes/bitmapset.h"

#include "resultset/automap.h"
#include "resultset/column_owners.h"
#include "resultset/compiler.h"
#include "resultset/wrapper.h"

/* A result map under one prefix, somewhere in the tree of the root's joins. */
typedef struct MapUse
{
	const ResultMap *map;
	const char *prefix;
	const Mapping *join; /* that leads to it or to its discriminator; NULL for the root */
	bool joins_rows;
	bool maps_automatically;
	Bitmapset *named; /* the columns that its mappings name */
	int first_id;	  /* the first of those that is an <id>, or NO_COLUMN */
} MapUse;

static MapUse *
find_use(List *uses, const ResultMap *map, const char *prefix, bool joins_rows)
{
	ListCell *cell;

	foreach(cell, uses)
	{
		MapUse *use = lfirst(cell);

		if (resultmap_is_same(use->map, map) && use->joins_rows == joins_rows &&
			pg_strcasecmp(use->prefix, prefix) == 0)
			return use;
	}
	return NULL;
}

static void
add_named_column(const ResultSetWrapper *set, MapUse *use, const char *name, bool is_id)
{
	int column = name ? automap_find_column(set->descriptor, use->prefix, name) : NO_COLUMN;

	if (column == NO_COLUMN)
		return;
	use->named = bms_add_member(use->named, column);
	if (is_id && (use->first_id == NO_COLUMN || column < use->first_id))
		use->first_id = column;
}

/* A map that joins itself under ever longer prefixes ends where no column has them. */
static List *
add_uses(const ResultSetWrapper *set, List *uses, const ResultMap *map, const char *prefix,
		 const Mapping *join)
{
	bool joins_rows = join == NULL || !is_single_argument(join);
	MapUse *use;
	ListCell *cell;
	ListCell *part;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (!automap_has_prefix(set->descriptor, prefix) || find_use(uses, map, prefix, joins_rows))
		return uses;
	use = palloc(sizeof(MapUse));
	*use = (MapUse){map,  prefix,	join, joins_rows, automap_is_on(set->config, map, joins_rows),
					NULL, NO_COLUMN};
	uses = lappend(uses, use);

	foreach(cell, map->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if (mapping->kind == MAPPING_JOIN)
			uses =
				add_uses(set, uses, mapping->nested,
						 psprintf("%s%s", prefix, mapping->prefix ? mapping->prefix : ""), mapping);
		else
			add_named_column(set, use, mapping->column,
							 mapping->is_id && mapping->kind == MAPPING_COLUMN);
		foreach(part, mapping->key_parts)
			add_named_column(set, use, ((KeyPart *) lfirst(part))->column, false);
	}
	foreach(cell, map->discriminator ? map->discriminator->cases : NIL)
		uses = add_uses(set, uses, ((DiscriminatorCase *) lfirst(cell))->map, prefix, join);
	return uses;
}

/* The MapUses that bear on the map, which are none unless it is an unknown class in a join. */
static List *
uses_around(ResultSetWrapper *set, const CompiledMap *compiled)
{
	if (compiled->map->type != JAVA_BEAN || compiled->map->java_class != NULL ||
		!set->root->joins_rows)
		return NIL;
	if (set->map_uses == NIL)
		set->map_uses = add_uses(set, NIL, set->root->map, "", NULL);
	return set->map_uses;
}

/* The prefix "p_" has all its columns.  The prefix "p" has "price" only if its map reads that. */
static bool
claims_by_prefix(const ResultSetWrapper *set, const MapUse *use, int column)
{
	const char *label = NameStr(TupleDescAttr(set->descriptor, column)->attname);
	Size length = strlen(use->prefix);

	if (pg_strncasecmp(label, use->prefix, length) != 0 || label[length] == '\0')
		return false;
	return strchr("_.$#:- ", use->prefix[length - 1]) != NULL || use->maps_automatically ||
		   bms_is_member(column, use->named);
}

bool
column_has_other_prefix(ResultSetWrapper *set, const CompiledMap *compiled, int column)
{
	ListCell *cell;

	foreach(cell, uses_around(set, compiled))
	{
		const MapUse *use = lfirst(cell);

		if (strlen(use->prefix) > strlen(compiled->prefix) && claims_by_prefix(set, use, column))
			return true;
	}
	return false;
}

bool
column_may_be_borrowed(ResultSetWrapper *set, const CompiledMap *compiled, int column)
{
	List *uses = uses_around(set, compiled);
	const MapUse *own = find_use(uses, compiled->map, compiled->prefix, compiled->joins_rows);
	ListCell *cell;

	if (own == NULL || own->join == NULL || own->first_id == NO_COLUMN ||
		(own->join->prefix != NULL && *own->join->prefix != '\0'))
		return false;

	/* As in SELECT parent.*, child.*, where the parent's map need not name all of its columns. */
	if (column < own->first_id)
		return true;
	foreach(cell, uses)
	{
		const MapUse *other = lfirst(cell);

		if (other->join != own->join &&
			(bms_is_member(column, other->named) ||
			 (other->maps_automatically && pg_strcasecmp(other->prefix, own->prefix) == 0)))
			return true;
	}
	return false;
}
