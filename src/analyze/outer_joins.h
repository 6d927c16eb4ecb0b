/*
 * outer_joins.h
 *	  Tells which entries of a query's FROM clause can be missing from a row, and which are there
 *	  together.
 */
#ifndef PGBATIS_OUTER_JOINS_H
#define PGBATIS_OUTER_JOINS_H

#include "nodes/parsenodes.h"

/* For sets of range table indexes.  Nothing is known of an entry that has no bit. */
static inline uint64
entry_bit(int entry)
{
	return entry < 64 ? UINT64CONST(1) << entry : 0;
}

/* Whether an outer join can put nulls in place of the entry. */
extern bool entry_is_null_extended(const Query *query, int entry);

/* The Var that the output column is, if its entry is null-extended; or NULL. */
extern const Var *outer_joined_var(const Query *query, AttrNumber column);

/* The entries that have a row wherever this one has, itself among them. */
extern uint64 entries_implied_by(const Query *query, int entry);

#endif
