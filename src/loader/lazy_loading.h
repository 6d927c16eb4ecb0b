/*
 * lazy_loading.h
 *	  ResultLoaders the lazy properties that an Expansion asks for, batched like any nested selects.
 */
#ifndef PGBATIS_LAZY_LOADING_H
#define PGBATIS_LAZY_LOADING_H

#include "executor/call.h"
#include "graph/expansion.h"

/* Consecutive members of a list, and what is wanted of them. */
typedef struct ResultRange
{
	GraphObject *first;
	int64 count;
	const Expansion *expansion;
} ResultRange;

extern ResultRange *range_of_results(const Results *results, const Expansion *expansion);

/* The graph must have no pending DeferredLoads. */
extern void lazy_load_ranges(Call *call, List *ranges);

#endif
