/*
 * fold.h
 *	  Folds the rows of one query into objects, as they arrive.
 *
 * It runs no query.  Each nested select that it meets becomes a DeferredLoad of its Results.
 */
#ifndef PGBATIS_FOLD_H
#define PGBATIS_FOLD_H

#include "resultset/result_context.h"

typedef enum FoldOutcome
{
	FOLD_TAKEN,
	FOLD_PAGE_COMPLETE, /* no further row can change the page */
	FOLD_CHUNK_FULL /* the row was not taken: use the results, call fold_forget, offer it again */
} FoldOutcome;

extern void fold_init(Fold *fold, Graph *graph, RoutineUse *routines, Whereabouts *where);

/* Call it before the first row. */
extern void fold_begin(Fold *fold, ResultSetWrapper *resultset);

/* The slot's attributes must be extracted.  It may have more than the result map reads. */
extern FoldOutcome fold_row(Fold *fold, const TupleTableSlot *row);

/* Whether it was to hand over a chunk, but could not since any later row may add to a result. */
static inline bool
fold_must_hold_results(const Fold *fold)
{
	return fold->resultset != NULL && fold->resultset->root->joins_rows && !fold->ordered &&
		   fold->are_grouped == NULL && !fold->grouped;
}

/* Drops every pointer into the graph, whose arena the caller is about to release. */
extern void fold_forget(Fold *fold);
extern void fold_end(Fold *fold);

#endif
