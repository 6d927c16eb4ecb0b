/*
 * replacement.h
 *	  Makes objects of a result that interceptors have changed.  Private to plugin/.
 */
#ifndef PGBATIS_REPLACEMENT_H
#define PGBATIS_REPLACEMENT_H

#include "graph/graph.h"

/*
 * Hides the nested selects of a result and of the objects joined into it, so that it can be
 * written before they are loaded.  From then on only its replacement has them.
 */
extern void replacement_withhold_selects(GraphObject *result);

/*
 * The object that is written as "returned", with the nested selects of "result", which was written
 * as "shown".  It is in the graph's arena; the current memory context gets garbage.
 */
extern GraphObject *replacement_create(Graph *graph, const Statement *statement,
									   GraphObject *result, Jsonb *shown, Jsonb *returned);

#endif
