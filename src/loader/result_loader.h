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
	int64 count;	   /* of all results, where only a page of them is kept */
	const Jsonb *root; /* for its DeferredLoads, if it is a nested select; or NULL */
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

	/* What the nested selects below it read of the call's parameter, or NULL if none names _root.
	 */
	const Jsonb *root;

	/* The statement's address, then any root, then any dynamic SQL, then the values. */
	StringInfoData key;
} BoundSql;

/*
 * For the statement that was called, or its <selectKey>.  "likely" may be an earlier BoundSql whose
 * plan is still pinned, which saves looking for it.
 */
extern void loader_bind(Call *call, Statement *statement, Value *parameter, const BoundSql *likely,
						BoundSql *bound);

/* The same for a nested select. */
extern void loader_bind_deferred(Call *call, const DeferredLoad *deferred, const BoundSql *likely,
								 BoundSql *bound);

/*
 * Looks in the call, then in the local cache.  Returns NULL if it has to be run.  One that is new
 * to the call has nested selects that the caller must still load.
 */
extern ResultLoader *loader_find(Call *call, const BoundSql *bound, bool *is_new);

/* The same for one that has an origin, without rendering its statement. */
extern ResultLoader *loader_find_again(Call *call, const DeferredLoad *deferred, bool *is_new);

/* Makes an empty one in the arena, which is not found until it is entered. */
extern ResultLoader *loader_create(Call *call, const BoundSql *bound);
extern void loader_enter(Call *call, ResultLoader *loader);

/* Runs it whole.  Its nested selects are left to the caller. */
extern void loader_run(Call *call, const BoundSql *bound, ResultLoader *loader);

/* The same, but leaves intercept_results to its caller. */
extern void loader_query(Call *call, const BoundSql *bound, ResultLoader *loader);

#endif
