/*
 * fold.h
 *	  Folds the rows of one query into objects, as they arrive.
 *
 * It runs no query.  Each nested select that it meets becomes a DeferredLoad of its Results.
 */
#ifndef PGBATIS_FOLD_H
#define PGBATIS_FOLD_H

#include "executor/tuptable.h"

#include "resultset/compiled_map.h"
#include "resultset/row_key.h"

/* Which results are kept.  The others are told apart and counted, and ask for nothing. */
typedef struct Paging
{
	int64 skip;
	int64 end; /* skip + take */
} Paging;

#define WHOLE_PAGE ((Paging){0, PG_INT64_MAX})

typedef enum FoldOutcome
{
	FOLD_TAKEN,
	FOLD_PAGE_COMPLETE, /* no further row can change the page */
	FOLD_CHUNK_FULL /* the row was not taken: use the results, call fold_forget, offer it again */
} FoldOutcome;

typedef struct FoldState FoldState;
typedef struct SeenKeys SeenKeys;

typedef struct Fold
{
	/* The caller sets these after fold_init, and may change "results" between rows. */
	Results *results;
	Paging page;
	bool counting;		   /* go on to the end, whatever the page */
	bool ordered;		   /* resultOrdered */
	Size chunk_size;	   /* of the arena, at which complete results are to be handed over */
	int64 chunk_results;   /* likewise, their number */
	Results *outermost;	   /* if "results" is one of several result sets: what they all belong to */
	const Mapping *linked; /* the results go to the objects that wait for this result set */

	/* If set: whether the query's own order brings the rows of each result together. */
	bool (*are_grouped)(void *arg, const CompiledMap *root);
	void *are_grouped_arg;

	int64 count; /* of results so far, in the page or not */

	/* The rest is private. */
	ResultSetWrapper *resultset;
	Graph *graph;
	RoutineUse *routines;
	Whereabouts *where;
	const Datum *values;
	const bool *nulls;
	MemoryContext row_memory; /* made when first needed */
	bool row_memory_used;
	SiblingIndex index;
	FoldState *states;
	int nstates;
	int depth;
	List *foreign_columns;
	bool grouped; /* the answer of are_grouped, which is then unset */

	Results outside;   /* results that are not in the page, with nothing but their keys */
	bool discarding;   /* one of those is being made */
	GraphObject *open; /* under resultOrdered, the only result that a row can add to */
	const Results *open_in;
	bool open_is_outside;
	ArenaMark open_mark;
	SeenKeys *seen_keys; /* of earlier results, unless the query is known to group its rows */
} Fold;

extern void fold_init(Fold *fold, Graph *graph, RoutineUse *routines, Whereabouts *where);

/* Call it before the first row. */
extern void fold_begin(Fold *fold, ResultSetWrapper *resultset);

/* The slot's attributes must be extracted.  It may have more than the programs know. */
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
