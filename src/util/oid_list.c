/*
 * oid_list.c
 *	  Searches and merges sorted lists of OIDs.
 */
#include "postgres.h"

#include "util/oid_list.h"

static bool
is_sorted(const List *oids)
{
	for (int i = 1; i < list_length(oids); i++)
		if (list_nth_oid(oids, i - 1) >= list_nth_oid(oids, i))
			return false;
	return true;
}

List *
oid_list_sort(List *oids)
{
	if (is_sorted(oids))
		return oids;
	list_sort(oids, list_oid_cmp);
	list_deduplicate_oid(oids);
	return oids;
}

static int
compare_cells(const void *a, const void *b)
{
	return list_oid_cmp(a, b);
}

bool
oid_list_has(const List *oids, Oid oid)
{
	ListCell key = {.oid_value = oid};

	return oids != NIL &&
		   bsearch(&key, oids->elements, oids->length, sizeof(ListCell), compare_cells) != NULL;
}

/* Equal runs are stepped through, and a few OIDs are searched for in many. */
static bool
has_all(const List *oids, const List *more)
{
	int next = 0;
	ListCell *cell;

	foreach(cell, more)
	{
		if (next < list_length(oids) && list_nth_oid(oids, next) == lfirst_oid(cell))
			next++;
		else if (!oid_list_has(oids, lfirst_oid(cell)))
			return false;
	}
	return true;
}

List *
oid_list_merge(List *oids, const List *more)
{
	List *merged = NIL;
	int next = 0;
	ListCell *cell;

	if (oids == NIL)
		return list_copy(more);
	if (has_all(oids, more))
		return oids;
	foreach(cell, more)
	{
		for (; next < list_length(oids) && list_nth_oid(oids, next) <= lfirst_oid(cell); next++)
			if (list_nth_oid(oids, next) < lfirst_oid(cell))
				merged = lappend_oid(merged, list_nth_oid(oids, next));
		merged = lappend_oid(merged, lfirst_oid(cell));
	}
	for (; next < list_length(oids); next++)
		merged = lappend_oid(merged, list_nth_oid(oids, next));
	list_free(oids);
	return merged;
}
