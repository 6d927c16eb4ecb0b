/*
 * column_checks.c
 *	  Walks result maps as a call would, with the columns that all variants of the query return.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/resultmap_walk.h"
#include "check/column_checks.h"
#include "resultset/automap.h"
#include "util/words.h"

#define STAYS_UNSET "The property is never set."
#define FAILS "A call fails when a row needs it."

/* One result set of a statement. */
typedef struct ColumnCheck
{
	Findings *findings;
	const Coverage *coverage;
	List *descriptors; /* that the variants give it */
	bool is_complete;  /* it can have no other columns */
	Table *seen;	   /* maps with their prefixes */
	List *ancestors;
} ColumnCheck;

static void
check_column(const ColumnCheck *check, const Mapping *mapping, const char *prefix, const char *name,
			 const char *consequence)
{
	bool found = false;
	ListCell *cell;

	foreach(cell, check->descriptors)
	{
		TupleDesc descriptor = lfirst(cell);
		int column = automap_find_column(descriptor, prefix, name);

		found |= column >= 0;
		if (column >= 0 && mapping->kind == MAPPING_COLUMN)
			findings_add_fault(check->findings,
							   missing_handler_fault(mapping->handler,
													 TupleDescAttr(descriptor, column)->atttypid,
													 mapping->place));
	}
	if (!found && check->is_complete)
		findings_add(check->findings, SEVERITY_WARNING, "missing-column", mapping->place,
					 psprintf("query does not return the column \"%s%s\"", prefix, name),
					 consequence);
}

static bool
has_prefix(const ColumnCheck *check, const char *prefix)
{
	ListCell *cell;

	foreach(cell, check->descriptors)
		if (automap_has_prefix(lfirst(cell), prefix))
			return true;
	return false;
}

static void check_map(ColumnCheck *check, const ResultMap *map, const char *prefix);

/* A map inside itself ends where its prefixes do; without one, it is the ancestor again. */
static void
check_join(ColumnCheck *check, const Mapping *mapping, const char *outer)
{
	const char *prefix = psprintf("%s%s", outer, mapping->prefix ? mapping->prefix : "");
	bool is_recursive = list_member_ptr(check->ancestors, mapping->nested);
	ListCell *cell;

	if (is_recursive && mapping->prefix == NULL)
		return;
	if (*prefix != '\0' && !has_prefix(check, prefix))
	{
		if (!is_recursive && check->is_complete)
			findings_add(check->findings, SEVERITY_WARNING, "missing-column", mapping->place,
						 psprintf("query returns no column with the prefix \"%s\"", prefix),
						 STAYS_UNSET);
		return;
	}
	foreach(cell, mapping->not_null_columns)
		check_column(check, mapping, prefix, lfirst(cell), FAILS);
	check_map(check, mapping->nested, prefix);
}

static void
check_link(const ColumnCheck *check, const Mapping *mapping)
{
	ListCell *cell;

	foreach(cell, words_split(mapping->column, ","))
		check_column(check, mapping, "", lfirst(cell), FAILS);
}

static void
check_mapping(ColumnCheck *check, const Mapping *mapping, const char *prefix)
{
	ListCell *cell;

	if (mapping->fault != NULL)
		return;
	if (mapping->kind == MAPPING_JOIN)
		check_join(check, mapping, prefix);
	else if (mapping->kind == MAPPING_RESULT_SET)
		check_link(check, mapping);
	else if (mapping->key_parts == NIL)
		check_column(check, mapping, prefix, mapping->column,
					 mapping->is_argument ? FAILS : STAYS_UNSET);
	foreach(cell, mapping->key_parts)
		check_column(check, mapping, prefix, ((KeyPart *) lfirst(cell))->column, FAILS);
}

static void
check_map(ColumnCheck *check, const ResultMap *map, const char *prefix)
{
	const Discriminator *discriminator = map->discriminator;
	char *key = psprintf("%p %s", map, prefix);
	ListCell *cell;

	check_stack_depth();
	if (table_get_name(check->seen, key) != NULL)
		return;
	table_put_name(check->seen, key, key);

	check->ancestors = lappend(check->ancestors, unconstify(ResultMap *, map));
	foreach(cell, map->mappings)
		check_mapping(check, lfirst(cell), prefix);
	if (discriminator != NULL)
	{
		check_column(check, &discriminator->column, prefix, discriminator->column.column, FAILS);
		foreach(cell, discriminator->cases)
			check_map(check, ((DiscriminatorCase *) lfirst(cell))->map, prefix);
	}
	check->ancestors = list_delete_last(check->ancestors);
}

static void
check_labels(const ColumnCheck *check, TupleDesc descriptor)
{
	for (int column = 0; column < descriptor->natts; column++)
	{
		const char *label = NameStr(TupleDescAttr(descriptor, column)->attname);

		if (automap_find_column(descriptor, "", label) != column && strcmp(label, "?column?") != 0)
			findings_add(check->findings, SEVERITY_WARNING, "duplicate-column",
						 check->coverage->script->statement->place,
						 psprintf("query returns several columns labelled \"%s\"", label),
						 "Only the first can be read.  Give the others an alias.");
	}
}

static void
check_result_set(Findings *findings, const Coverage *coverage, const ResultMap *map, int position)
{
	ColumnCheck check = {findings, coverage, NIL, coverage_is_complete(coverage),
						 table_new(CurrentMemoryContext)};
	ListCell *cell;

	foreach(cell, coverage->variants)
	{
		const Variant *variant = lfirst(cell);

		if (variant->failure != NULL || position >= list_length(variant->result_sets))
			continue;
		check.descriptors = lappend(check.descriptors, list_nth(variant->result_sets, position));
		check.is_complete &= !variant->has_unknown_columns;
		if (!variant->has_unknown_columns && !javatype_is_scalar(map->type))
			check_labels(&check, llast(check.descriptors));
	}
	if (check.descriptors != NIL)
		check_map(&check, map, "");
}

static void
check_named_sets(Findings *findings, const Coverage *coverage, const ResultMap *map)
{
	ListCell *cell;
	ListCell *name;

	foreach(cell, map->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		foreach(name, mapping->result_set ? coverage->script->statement->result_sets : NIL)
			if (strcmp(lfirst(name), mapping->result_set) == 0)
				check_result_set(findings, coverage, mapping->nested, foreach_current_index(name));
	}
}

void
check_result_columns(Findings *findings, const Coverage *coverage)
{
	List *reached = NIL;
	ListCell *cell;

	foreach(cell, coverage->script->statement->result_maps)
	{
		check_result_set(findings, coverage, lfirst(cell), foreach_current_index(cell));
		reached = resultmaps_reached(reached, lfirst(cell));
	}
	foreach(cell, reached)
		check_named_sets(findings, coverage, lfirst(cell));
}
