/*
 * resultmap_checks.c
 *	  Finds broken references, missing type handlers and missing <id>s in result maps.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/resultmap_walk.h"
#include "check/key_checks.h"
#include "check/resultmap_checks.h"
#include "check/script_checks.h"
#include "resultset/compiled_map.h"

static bool
has_id(const ResultMap *map)
{
	ListCell *cell;

	foreach(cell, map->mappings)
		if (((Mapping *) lfirst(cell))->is_id)
			return true;
	return false;
}

/* Under a discriminator it is the cases that tell rows apart. */
static void
require_id(Findings *findings, const ResultMap *joined)
{
	List *maps = list_make1(unconstify(ResultMap *, joined));
	ListCell *cell;

	for (int i = 0; i < list_length(maps); i++)
	{
		const ResultMap *map = list_nth(maps, i);

		CHECK_FOR_INTERRUPTS();
		if (map->discriminator != NULL)
			foreach(cell, map->discriminator->cases)
				maps = list_append_unique_ptr(
					maps, unconstify(ResultMap *, ((DiscriminatorCase *) lfirst(cell))->map));
		else if (map->fault == NULL && !javatype_is_scalar(map->type) && !has_id(map))
			findings_add_once(findings, SEVERITY_WARNING, "missing-id", map->place,
							  psprintf("joined map in \"%s\" has no <id>", map->id),
							  "Rows that agree in all its columns become one object.");
	}
}

void
check_result_map(Findings *findings, const ResultMap *map)
{
	ListCell *cell;
	ListCell *mapping_cell;

	foreach(cell, resultmaps_reached(NIL, map))
	{
		const ResultMap *reached = lfirst(cell);

		findings_add_fault(findings, reached->fault);
		if (resultmap_joins_rows(reached))
			require_id(findings, reached);
		if (reached->discriminator != NULL)
			check_type_handler(findings, reached->discriminator->column.handler,
							   reached->discriminator->column.place);
		foreach(mapping_cell, reached->mappings)
		{
			const Mapping *mapping = lfirst(mapping_cell);

			findings_add_fault(findings, mapping->fault);
			check_type_handler(findings, mapping->handler, mapping->place);
			check_nested_select_keys(findings, mapping);
			if (mapping->kind == MAPPING_JOIN)
				require_id(findings, mapping->nested);
		}
	}
}
