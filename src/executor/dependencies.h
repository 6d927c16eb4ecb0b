/*
 * dependencies.h
 *	  What the results of a call depend on, which decides whether a cache may keep them.
 */
#ifndef PGBATIS_DEPENDENCIES_H
#define PGBATIS_DEPENDENCIES_H

#include "executor/execdesc.h"

#include "planner/query_info.h"
#include "mapper/model.h"

typedef struct Dependencies
{
	bool repeatable; /* every result so far depends on nothing but "tables" */
	bool shareable;	 /* and other connections may be given it */

	/* Sorted OIDs, in "memory". */
	List *tables;		/* with their partitions, children and parents */
	List *named_tables; /* those that the queries name, or the views in them */
	MemoryContext memory;
} Dependencies;

static inline Dependencies
dependencies_none(MemoryContext memory)
{
	return (Dependencies){.repeatable = true, .shareable = true, .memory = memory};
}

/* Adds a query that has been started, and comes from a command with that QueryInfo. */
extern void dependencies_add_query(Dependencies *dependencies, const Statement *statement,
								   const QueryInfo *info, const QueryDesc *query);

#endif
