/*
 * object.h
 *	  Makes or extends one object from the current row.  Private to this module.
 */
#ifndef PGBATIS_FOLD_OBJECT_H
#define PGBATIS_FOLD_OBJECT_H

#include "miscadmin.h"

#include "fold/row.h"

#define CHECKED_DEPTH 8 /* shallower than this, the writers' check of the depth is soon enough */

/* Returns NULL if the row has nothing for it. */
extern GraphObject *fold_object(Fold *fold, Program *program, bool keyed);
extern Finding fold_joins(Fold *fold, const Program *program, GraphObject *object, bool is_new);

/* Gives a known object the children that the row has for it. */
static inline void
revisit(Fold *fold, const Program *program, GraphObject *object)
{
	if (program->joins == NIL)
		return;
	if (unlikely(++fold->depth > CHECKED_DEPTH))
		check_stack_depth();
	fold_joins(fold, program, object, false);
	fold->depth--;
}

#endif
