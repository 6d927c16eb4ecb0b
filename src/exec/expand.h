/*
 * expand.h
 *	  Loads the lazy properties that an Expansion asks for, batched like any nested selects.
 */
#ifndef PGBATIS_EXPAND_H
#define PGBATIS_EXPAND_H

#include "exec/call.h"
#include "graph/expansion.h"

/* Consecutive members of a list, and what is wanted of them. */
typedef struct Stretch
{
	GraphObject *first;
	int64 count;
	const Expansion *expansion;
} Stretch;

extern Stretch *stretch_of_results(const Results *results, const Expansion *expansion);

/* The graph must have no pending Requests. */
extern void expand_stretches(Call *call, List *stretches);

#endif
