/*
 * commands.h
 *	  Runs the commands of a rendered statement in order, whatever they are.
 */
#ifndef PGBATIS_COMMANDS_H
#define PGBATIS_COMMANDS_H

#include "resultset/fold.h"
#include "statement/callable.h"

typedef struct Outcome
{
	/* In: where result sets are folded.  If NULL, they are dropped, and keys are generated. */
	Results *results;
	Paging page;
	bool counting;
	CursorReader read_cursor; /* needed if there are no results */

	int64 count;	 /* of results */
	int64 row_count; /* that the first command wrote */
	bool changed;	 /* generated keys or OUT values were stored in the parameter */
} Outcome;

/* The nested selects of the results are left to the caller. */
extern void commands_run(Call *call, Statement *statement, Value *parameter, Rendering rendering,
						 Outcome *outcome);

#endif
