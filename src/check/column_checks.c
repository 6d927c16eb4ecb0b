/*
 * column_checks.c
 *	  Walks result maps as a call would, with the columns that all variants of the query return.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "analyze/resultmap_walk.h"
#include "check/class_checks.h"
#include "check/column_checks.h"
#include "check/join_checks.h"
#include "resultset/automap.h"
#include "resultset/wrapper.h"
#include "util/words.h"

#define MISSING_COLUMN "query does not return the column \"%s%s\""

/* If a map lacks more columns than this, one finding lists them. */
#define MAX_SEPARATE_COLUMNS 3

/* One result set of a statement. */
typedef struct ColumnCheck
{
	Findings *findings;
	const Coverage *coverage;
	List *results;	  /* the ResultColumns that the variants give it */
	bool is_complete; /* it can have no other columns */
	Table *seen;	  /* maps with their prefixes */
	List *ancestors;
	bool is_cut; /* a collection that LIMIT cuts short has been reported */
} ColumnCheck;

/* Also checks the mapping's type handler against the column's type. */
static bool
lacks_column(const ColumnCheck *check, const Mapping *mapping, const char *prefix, const char *name)
{
	bool found = false;
	ListCell *cell;

	foreach(cell, check->results)
	{
		TupleDesc descriptor = ((ResultColumns *) lfirst(cell))->descriptor;
		int column = automap_find_column(descriptor, prefix, name);

		found |= column >= 0;
		if (column >= 0 && mapping->kind == MAPPING_COLUMN)
			findings_add_fault(check->findings,
							   missing_handler_fault(mapping->handler,
													 TupleDescAttr(descriptor, column)->atttypid,
													 mapping->place));
	}
	return !found && check->is_complete;
}

static void
require_column(const ColumnCheck *check, const Mapping *mapping, const char *prefix,
			   const char *name)
{
	if (lacks_column(check, mapping, prefix, name))
		findings_add(check->findings, SEVERITY_WARNING, "missing-column", mapping->place,
					 psprintf(MISSING_COLUMN, prefix, name),
					 "A call fails when a row needs it.  Select the column.");
}

/* Statements that share a map often leave the same properties unset, and they all work. */
static void
add_unset(const ColumnCheck *check, const Mapping *mapping, const char *message)
{
	findings_add_shared(check->findings, SCOPE_ELEMENT, "missing-column", mapping->place, message,
						"The property is never set.  Select what it reads, or remove the mapping.");
}

/* For the Mappings of one map.  To leave out many is one decision, and gets one finding. */
static void
add_unset_columns(const ColumnCheck *check, List *mappings, const char *prefix)
{
	StringInfoData names;
	ListCell *cell;

	initStringInfo(&names);
	foreach(cell, mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if (list_length(mappings) <= MAX_SEPARATE_COLUMNS)
			add_unset(check, mapping, psprintf(MISSING_COLUMN, prefix, mapping->column));
		else
			appendStringInfo(&names, "%s\"%s%s\"", names.len > 0 ? ", " : "", prefix,
							 mapping->column);
	}
	if (names.len > 0)
		findings_add_shared(check->findings, SCOPE_ELEMENT, "missing-column",
							((Mapping *) linitial(mappings))->place,
							psprintf("query does not return the columns %s", names.data),
							"Their properties are never set.  Select them, or use a smaller map.");
}

static bool
has_prefix(const ColumnCheck *check, const char *prefix)
{
	ListCell *cell;

	foreach(cell, check->results)
		if (automap_has_prefix(((ResultColumns *) lfirst(cell))->descriptor, prefix))
			return true;
	return false;
}

static void check_map(ColumnCheck *check, const ResultMap *map, const char *prefix);

static void
check_joined_rows(ColumnCheck *check, const JoinedMapping *join)
{
	ListCell *cell;

	foreach(cell, check->results)
	{
		CHECK_FOR_INTERRUPTS();
		check_join_ids(check->findings, join, lfirst(cell));
		if (check->is_cut || join->mapping->property == NULL ||
			!join_is_cut_by_limit(join, lfirst(cell)))
			continue;
		check->is_cut = true;
		findings_add(
			check->findings, SEVERITY_WARNING, "limit-cuts-collection",
			check->coverage->script->statement->place,
			psprintf("LIMIT and OFFSET count joined rows, and so can cut \"%s\" short",
					 join->mapping->property),
			"Limit the parents in a subquery before the join, or page with skip and take.");
	}
}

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
			add_unset(check, mapping,
					  psprintf("query returns no column with the prefix \"%s\"", prefix));
		return;
	}
	foreach(cell, mapping->not_null_columns)
		require_column(check, mapping, prefix, lfirst(cell));
	check_joined_rows(check, &(JoinedMapping){mapping, prefix, llast(check->ancestors), outer});
	check_map(check, mapping->nested, prefix);
}

static void
check_link(const ColumnCheck *check, const Mapping *mapping)
{
	ListCell *cell;

	foreach(cell, words_split(mapping->column, ","))
		require_column(check, mapping, "", lfirst(cell));
}

/* Adds the mapping to "unset" if it lacks a column that a call can do without. */
static void
check_mapping(ColumnCheck *check, const Mapping *mapping, const char *prefix, List **unset)
{
	ListCell *cell;

	if (mapping->fault != NULL)
		return;
	if (mapping->kind == MAPPING_JOIN)
		check_join(check, mapping, prefix);
	else if (mapping->kind == MAPPING_RESULT_SET)
		check_link(check, mapping);
	else if (mapping->key_parts != NIL)
		foreach(cell, mapping->key_parts)
			require_column(check, mapping, prefix, ((KeyPart *) lfirst(cell))->column);
	else if (mapping->is_argument)
		require_column(check, mapping, prefix, mapping->column);
	else if (lacks_column(check, mapping, prefix, mapping->column))
		*unset = lappend(*unset, unconstify(Mapping *, mapping));
}

static void
check_map(ColumnCheck *check, const ResultMap *map, const char *prefix)
{
	const Discriminator *discriminator = map->discriminator;
	char *key = psprintf("%p %s", map, prefix);
	List *unset = NIL;
	ListCell *cell;

	check_stack_depth();
	if (table_get_name(check->seen, key) != NULL)
		return;
	table_put_name(check->seen, key, key);

	check->ancestors = lappend(check->ancestors, unconstify(ResultMap *, map));
	foreach(cell, map->mappings)
		check_mapping(check, lfirst(cell), prefix, &unset);
	add_unset_columns(check, unset, prefix);
	foreach(cell, check->results)
		check_class_columns(
			check->findings,
			&(MappedColumns){check->coverage->script->statement->config, map, prefix,
							 resultmap_joins_rows(linitial(check->ancestors)),
							 ((ResultColumns *) lfirst(cell))->descriptor, check->is_complete});
	if (discriminator != NULL)
	{
		require_column(check, &discriminator->column, prefix, discriminator->column.column);
		foreach(cell, discriminator->cases)
			check_map(check, ((DiscriminatorCase *) lfirst(cell))->map, prefix);
	}
	check->ancestors = list_delete_last(check->ancestors);
}

static const char *
duplicate_hint(const ResultColumns *result, const char *label)
{
	StringInfoData hint;
	int ntables = 0;
	ListCell *cell;

	initStringInfo(&hint);
	foreach(cell, result->origins)
	{
		const char *table = OidIsValid(lfirst_oid(cell)) ? get_rel_name(lfirst_oid(cell)) : NULL;

		if (pg_strcasecmp(
				NameStr(TupleDescAttr(result->descriptor, foreach_current_index(cell))->attname),
				label) == 0)
			appendStringInfo(&hint, "%s %s", ntables++ > 0 ? ", then from" : "They come from",
							 table ? psprintf("\"%s\"", table) : "an expression");
	}
	appendStringInfo(&hint, "%sOnly the first can be read.  Give the others an alias.",
					 ntables > 0 ? ".  " : "");
	return hint.data;
}

static void
check_labels(const ColumnCheck *check, const ResultColumns *result)
{
	TupleDesc descriptor = result->descriptor;

	for (int column = 0; column < descriptor->natts; column++)
	{
		const char *label = NameStr(TupleDescAttr(descriptor, column)->attname);

		if (automap_find_column(descriptor, "", label) != column && strcmp(label, "?column?") != 0)
			findings_add(check->findings, SEVERITY_WARNING, "duplicate-column",
						 check->coverage->script->statement->place,
						 psprintf("query returns several columns labelled \"%s\"", label),
						 duplicate_hint(result, label));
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
		check.results = lappend(check.results, list_nth(variant->result_sets, position));
		check.is_complete &= !variant->has_unknown_columns;
		if (!variant->has_unknown_columns && !javatype_is_scalar(map->type))
			check_labels(&check, llast(check.results));
	}
	if (check.results != NIL)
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
