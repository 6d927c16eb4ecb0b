/*
 * certainty.h
 *	  Tells a mistake in a statement's SQL from an unlucky choice of its branches.
 */
#ifndef PGBATIS_CERTAINTY_H
#define PGBATIS_CERTAINTY_H

#include "analyze/coverage.h"

/* Whether some branch has the variant's failure in every combination that was tried. */
extern bool failure_is_certain(const Coverage *coverage, const Variant *variant);

extern bool failures_are_same(const Failure *a, const Failure *b);

/* False for one that may have failed only because a loop was empty, or before it had SQL. */
extern bool variant_is_evidence(const Variant *variant);

#endif
