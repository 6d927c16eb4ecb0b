/*
 * nullability.h
 *	  Shows that a column of an analysed query is never null.
 */
#ifndef PGBATIS_NULLABILITY_H
#define PGBATIS_NULLABILITY_H

#include "nodes/parsenodes.h"

/* False if that cannot be shown.  The query's tables must be locked. */
extern bool output_is_never_null(const Query *query, AttrNumber column);

/* For a Var of the query itself, in the rows for which no outer join has put nulls in its place. */
extern bool source_is_never_null(const Query *query, const Var *var);

#endif
