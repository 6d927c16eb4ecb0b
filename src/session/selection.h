/*
 * selection.h
 *	  The results of the statement that was called, one at a time, with their nested selects.
 */
#ifndef PGBATIS_SELECTION_H
#define PGBATIS_SELECTION_H

#include "executor/query_run.h"
#include "loader/lazy_loading.h"
#include "loader/result_loader.h"

typedef struct Selection
{
	/* The caller sets these after selection_init. */
	Paging page;
	const Expansion *expansion;
	bool counting;	 /* only the number of results is wanted */
	bool single;	 /* more than one result is an error */
	bool streams;	 /* the query may pause, so that only a chunk of results is held at a time */
	bool is_awaited; /* and someone reads each result as it comes */

	/*
	 * If set, it may be called while the query runs, to take the results so far with
	 * selection_next. That frees them early, and unlike pausing it leaves the query free to go
	 * parallel.
	 */
	void (*take_early)(struct Selection *selection);

	/* The rest is private. */
	Call *call;
	BoundSql bound;
	ResultLoader *root;
	QueryRun run;
	ResultRange ready;
	int64 delivered;
} Selection;

extern void selection_init(Selection *selection, Call *call);

/* Renders the statement and finds its plan. */
extern void selection_bind(Selection *selection, Value *parameter);

/* Runs it, or with "streams" perhaps only its first chunk. */
extern void selection_run(Selection *selection);

/* Returns NULL at the end.  A result lasts until the next call of this. */
extern GraphObject *selection_next(Selection *selection);

static inline bool
selection_is_paused(const Selection *selection)
{
	return selection->run.paused;
}

static inline int64
selection_count(const Selection *selection)
{
	return selection->root->count;
}

/* Needed only to leave a paused one. */
extern void selection_close(Selection *selection);

#endif
