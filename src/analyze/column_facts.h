/*
 * column_facts.h
 *	  What holds for a column of a command in every call, whatever the parameters and the rows are.
 */
#ifndef PGBATIS_COLUMN_FACTS_H
#define PGBATIS_COLUMN_FACTS_H

#include "nodes/parsenodes.h"

/* Each is false if it cannot be shown. */
typedef struct ColumnFacts
{
	bool is_never_null;
	bool has_fixed_type;  /* unlike "#{a}" or "price * #{rate}", whose type is up to the caller */
	bool is_flat;		  /* an array of one dimension at most */
	bool has_fixed_label; /* unlike those of an overloaded function that returns rows */

	/* For a column that an outer join can make null.  Each table in FROM has a bit. */
	uint64 implies; /* the tables that have a row wherever it is not null */
	uint64 needs;	/* the table with whose row it is never null, or 0 */
} ColumnFacts;

static inline bool
column_facts_are_equal(const ColumnFacts *a, const ColumnFacts *b)
{
	return a->is_never_null == b->is_never_null && a->has_fixed_type == b->has_fixed_type &&
		   a->is_flat == b->is_flat && a->has_fixed_label == b->has_fixed_label &&
		   a->implies == b->implies && a->needs == b->needs;
}

/* For each column of the query, which "parsed" was analysed into.  In the current memory context.
 */
extern ColumnFacts *column_facts_of(const Query *query, Node *parsed, int ncolumns);

#endif
