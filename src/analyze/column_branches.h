/*
 * column_branches.h
 *	  Finds the parts of a statement's dynamic SQL that can change which columns it returns.
 *
 * Most cannot, since they lie in a clause that only chooses or orders rows.
 */
#ifndef PGBATIS_COLUMN_BRANCHES_H
#define PGBATIS_COLUMN_BRANCHES_H

#include "analyze/script_info.h"

typedef struct ColumnBranches
{
	List *branches;		   /* in the order of the source, without the statement's own */
	bool has_substitution; /* a ${} whose text is up to the caller can, too */

	/* They only add whole columns, or only whole joins, so two do no more than each does alone. */
	bool are_independent;
} ColumnBranches;

/* In the current memory context. */
extern ColumnBranches column_branches_of(const ScriptInfo *script);

#endif
