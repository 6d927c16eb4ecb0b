/*
 * result_context.h
 *	  The state of one fold, which all files of this folder share.  fold.h has the functions.
 */
#ifndef PGBATIS_RESULT_CONTEXT_H
#define PGBATIS_RESULT_CONTEXT_H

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

#endif
