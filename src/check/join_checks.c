/*
 * join_checks.c
 *	  Finds joined results that come out incomplete or wrong although every column is there.
 */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "check/join_checks.h"
#include "resultset/automap.h"

/* The positions of the columns that the map reads itself, or only of its <id>s. */
static Bitmapset *
columns_read(const ResultColumns *result, const ResultMap *map, const char *prefix, bool only_ids)
{
	Bitmapset *columns = NULL;
	ListCell *cell;

	foreach(cell, map->mappings)
	{
		const Mapping *mapping = lfirst(cell);
		int column = mapping->kind == MAPPING_COLUMN && mapping->column != NULL &&
							 (mapping->is_id || !only_ids)
						 ? automap_find_column(result->descriptor, prefix, mapping->column)
						 : -1;

		if (column >= 0)
			columns = bms_add_member(columns, column);
	}
	return columns;
}

/* A query that shares the map, and does not join the collection, has no column for it alone. */
bool
join_is_cut_by_limit(const JoinedMapping *join, const ResultColumns *result)
{
	const ResultMap *child = join->mapping->nested;

	if (!result->is_limited || !join->mapping->many)
		return false;
	if (child->mappings == NIL)
		return *join->prefix == '\0' || automap_has_prefix(result->descriptor, join->prefix);
	return !bms_is_subset(columns_read(result, child, join->prefix, false),
						  columns_read(result, join->parent, join->parent_prefix, false));
}

/*
 * An association may well share its parent's key, as one part of a row or in a one-to-one join, but
 * the key then has a telling name.  A bare "id" is wrong if the child's table has an id of its own.
 */
static bool
has_own_id(const JoinedMapping *join, const ResultColumns *result, int id)
{
	Bitmapset *columns = columns_read(result, join->mapping->nested, join->prefix, false);
	int column = -1;

	if (result->origins == NIL ||
		pg_strcasecmp(NameStr(TupleDescAttr(result->descriptor, id)->attname), "id") != 0)
		return false;
	while ((column = bms_next_member(columns, column)) >= 0)
	{
		Oid table = list_nth_oid(result->origins, column);

		if (OidIsValid(table) && table != list_nth_oid(result->origins, id) &&
			get_attnum(table, "id") != InvalidAttrNumber)
			return true;
	}
	return false;
}

/* Whether an <id> of the child is not a column of the result, so that nothing can be said. */
static bool
lacks_id_column(const JoinedMapping *join, const ResultColumns *result)
{
	ListCell *cell;

	foreach(cell, join->mapping->nested->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if (mapping->is_id &&
			(mapping->column == NULL ||
			 automap_find_column(result->descriptor, join->prefix, mapping->column) < 0))
			return true;
	}
	return false;
}

void
check_join_ids(Findings *findings, const JoinedMapping *join, const ResultColumns *result)
{
	const Mapping *mapping = join->mapping;
	Bitmapset *ids = columns_read(result, mapping->nested, join->prefix, true);
	int id = bms_next_member(ids, -1);

	if (id < 0 || mapping->property == NULL || lacks_id_column(join, result) ||
		!bms_is_subset(ids, columns_read(result, join->parent, join->parent_prefix, true)) ||
		(!mapping->many && !has_own_id(join, result, id)))
		return;
	findings_add_shared(
		findings, SCOPE_ELEMENT, "shared-id-column", mapping->place,
		psprintf("\"%s\" and its parent both have the <id> column \"%s\"", mapping->property,
				 NameStr(TupleDescAttr(result->descriptor, id)->attname)),
		psprintf("%s  Select the child's id under another label, and name that in its <id> or use "
				 "a columnPrefix.",
				 mapping->many ? "Each parent gets exactly one child, with the parent's id."
							   : "The child gets the parent's id."));
}
