/*
 * coverage.h
 *	  Analyses enough variants of a statement to cover all its branches.
 *
 * A variant is the SQL for one parameter.  There are too many to try them all, so those chosen
 * have the fewest branches, the most, each branch at least once, and each <foreach> empty.  A
 * branch that has only failed is tried with others, since it may need one, or exclude one.
 */
#ifndef PGBATIS_COVERAGE_H
#define PGBATIS_COVERAGE_H

#include "analyze/variant.h"

typedef struct Coverage
{
	ScriptInfo *script;
	List *variants;
	List *emptied;		  /* variants that passed, again with one <foreach> empty */
	Bitmapset *taken;	  /* the branches that some variant took */
	Bitmapset *parsed;	  /* some variant without a syntax error */
	Bitmapset *passed;	  /* some variant that passed */
	Bitmapset *exhausted; /* that were tried in every combination */
	List *unreached;	  /* Branches that no variant took, although one might */
	bool is_cut_short;
	Table *tried;
} Coverage;

/* In the current memory context. */
extern Coverage *coverage_of(const Statement *statement);

/* Whether all that the statement can do has been seen in variants that passed. */
extern bool coverage_is_complete(const Coverage *coverage);

#endif
