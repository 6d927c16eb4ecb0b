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
	bool has_fixed_type; /* unlike "#{a}" or "price * #{rate}", whose type is up to the caller */
	bool is_flat;		 /* an array of one dimension at most */
} ColumnFacts;

/* For each column of the query, which "parsed" was analysed into.  In the current memory context.
 */
extern ColumnFacts *column_facts_of(const Query *query, Node *parsed, int ncolumns);

#endif
