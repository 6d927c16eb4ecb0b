/*
 * load.h
 *	  A select with its values, which a call runs at most once.
 *
 * A Load is entered before it runs, so a request that leads back to it finds it and ends the cycle.
 * It is also what the local cache keeps.
 */
#ifndef PGBATIS_EXEC_LOAD_H
#define PGBATIS_EXEC_LOAD_H

#include "exec/plan.h"

typedef struct Load
{
	LocalEntry entry;
	Results results;
	int64 count; /* of all results, where only a page of them is kept */
} Load;

/* A rendered statement, and what tells it from others.  In the current memory context. */
typedef struct Bound
{
	Statement *statement;
	Value *parameter;
	Rendering rendering;

	/* Set if it is one command with one result set. */
	Prepared *plan;
	ParamListInfo parameters;

	StringInfoData key; /* the statement's address, then any dynamic SQL, then the values */
} Bound;

/* "likely" may be an earlier Bound whose plan is still pinned, which saves looking for it. */
extern void load_bind(Call *call, Statement *statement, Value *parameter, const Bound *likely,
					  Bound *bound);

/* Looks in the call, then in the local cache.  Returns NULL if it has to be run. */
extern Load *load_find(Call *call, const Bound *bound);

/* Makes an empty one in the arena, which is not found until it is entered. */
extern Load *load_create(Call *call, const Bound *bound);
extern void load_enter(Call *call, Load *load);

/* Runs it whole, and queues its nested selects. */
extern void load_run(Call *call, const Bound *bound, Load *load);

#endif
