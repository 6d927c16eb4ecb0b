/*
 * row_value.h
 *	  Makes or extends one object from the current row.  Private to this module.
 */
#ifndef PGBATIS_ROW_VALUE_H
#define PGBATIS_ROW_VALUE_H

#include "miscadmin.h"

#include "resultset/current_row.h"

#define CHECKED_DEPTH 8 /* shallower than this, the writers' check of the depth is soon enough */

/* Returns NULL if the row has nothing for it. */
extern GraphObject *fold_object(Fold *fold, CompiledMap *compiled, bool keyed);
extern Found fold_joins(Fold *fold, const CompiledMap *compiled, GraphObject *object, bool is_new);

/* Notices if the row has other values for the untyped_arguments of a known object. */
extern void revisit_arguments(Fold *fold, const CompiledMap *compiled, const GraphObject *object);

/* Gives a known object the children that the row has for it. */
static inline void
revisit(Fold *fold, const CompiledMap *compiled, GraphObject *object)
{
	if (unlikely(compiled->untyped_arguments != NIL))
		revisit_arguments(fold, compiled, object);
	if (compiled->joins == NIL)
		return;
	if (unlikely(++fold->depth > CHECKED_DEPTH))
		check_stack_depth();
	fold_joins(fold, compiled, object, false);
	fold->depth--;
}

#endif
