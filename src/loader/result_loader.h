/*
 * result_loader.h
 *	  A select with its values, which a call runs at most once.
 *
 * A ResultLoader is entered before it runs, so a request that leads back to it finds it and ends
 *the cycle. It is also what the local cache keeps.
 */
#ifndef PGBATIS_RESULT_LOADER_H
#define PGBATIS_RESULT_LOADER_H

#include "executor/plan_cache.h"

typedef struct ResultLoader
{
	LocalEntry entry;
	Results results;
	int64 count; /* of all results, where only a page of them is kept */
} ResultLoader;

/* A rendered statement, and what tells it from others.  In the current memory context. */
typedef struct BoundSql
{
	Statement *statement;
	Value *parameter;
	Rendering rendering;

	/* Set if it is one command with one result set. */
	PreparedPlan *plan;
	ParamListInfo parameters;

	StringInfoData key; /* the statement's address, then any dynamic SQL, then the values */
} BoundSql;

/* "likely" may be an earlier BoundSql whose plan is still pinned, which saves looking for it. */
extern void loader_bind(Call *call, Statement *statement, Value *parameter, const BoundSql *likely,
						BoundSql *bound);

/* Looks in the call, then in the local cache.  Returns NULL if it has to be run. */
extern ResultLoader *loader_find(Call *call, const BoundSql *bound);

/* Makes an empty one in the arena, which is not found until it is entered. */
extern ResultLoader *loader_create(Call *call, const BoundSql *bound);
extern void loader_enter(Call *call, ResultLoader *loader);

/* Runs it whole, and queues its nested selects. */
extern void loader_run(Call *call, const BoundSql *bound, ResultLoader *loader);

#endif
