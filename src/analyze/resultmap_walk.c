/*
 * resultmap_walk.c
 *	  Follows the joins and discriminators of result maps, which may form cycles.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/resultmap_walk.h"

List *
resultmaps_reached(List *maps, const ResultMap *map)
{
	ListCell *cell;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (map == NULL || list_member_ptr(maps, map))
		return maps;
	maps = lappend(maps, unconstify(ResultMap *, map));
	foreach(cell, map->mappings)
		maps = resultmaps_reached(maps, ((Mapping *) lfirst(cell))->nested);
	foreach(cell, map->discriminator ? map->discriminator->cases : NIL)
		maps = resultmaps_reached(maps, ((DiscriminatorCase *) lfirst(cell))->map);
	return maps;
}
