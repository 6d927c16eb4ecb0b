/*
 * coverage.h
 *	  Chooses the variants of a statement that are analysed.
 *
 * There are too many combinations of branches to try them all.  A survey has the fewest branches,
 * the most, each branch at least once, and each <foreach> empty.  A branch that has only failed is
 * tried in other company, since it may need some other branch, or exclude one.
 */
#ifndef PGBATIS_COVERAGE_H
#define PGBATIS_COVERAGE_H

#include "analyze/variant.h"

typedef struct Survey
{
	Outline *outline;
	List *variants;
	List *emptied;	   /* variants that passed, again with one <foreach> empty */
	Bitmapset *taken;  /* the branches that some variant took */
	Bitmapset *parsed; /* some variant without a syntax error */
	Bitmapset *passed; /* some variant that passed */
	Bitmapset *sought; /* that were tried in every company */
	List *unreached;   /* Branches that no variant took, although one might */
	bool is_cut_short;
	Table *tried;
} Survey;

/* In the current memory context. */
extern Survey *survey_statement(const Statement *statement);

/* Whether all that the statement can do has been seen in variants that passed. */
extern bool survey_is_complete(const Survey *survey);

#endif
