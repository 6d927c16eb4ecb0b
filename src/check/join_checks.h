/*
 * join_checks.h
 *	  Checks an <association> or <collection> that is filled from the same rows as its parent.
 */
#ifndef PGBATIS_JOIN_CHECKS_H
#define PGBATIS_JOIN_CHECKS_H

#include "analyze/variant.h"
#include "check/findings.h"

/* A joined mapping in its place among the result maps of a statement. */
typedef struct JoinedMapping
{
	const Mapping *mapping;
	const char *prefix; /* of its columns, with those of its ancestors */
	const ResultMap *parent;
	const char *parent_prefix;
} JoinedMapping;

/* Whether LIMIT or OFFSET can leave the mapping, a collection, with only some of its rows. */
extern bool join_is_cut_by_limit(const JoinedMapping *join, const ResultColumns *result);

extern void check_join_ids(Findings *findings, const JoinedMapping *join,
						   const ResultColumns *result);

#endif
