/*
 * resultmap_walk.h
 *	  Lists the result maps that one result map leads to.
 */
#ifndef PGBATIS_RESULTMAP_WALK_H
#define PGBATIS_RESULTMAP_WALK_H

#include "mapper/model.h"

/* Adds the map and those that it leads to, unless they are there.  Nested selects are not followed.
 */
extern List *resultmaps_reached(List *maps, const ResultMap *map);

#endif
