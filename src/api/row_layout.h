/*
 * row_layout.h
 *	  Notices that a composite type has been altered while a call was making rows of it.
 *
 * Whoever reads a row goes by its type as that is by then, and would take an integer for a pointer.
 */
#ifndef PGBATIS_ROW_LAYOUT_H
#define PGBATIS_ROW_LAYOUT_H

#include "nodes/pg_list.h"

/* Of each composite that a value of the type has in it.  In the current memory context. */
extern List *row_layouts_of(Oid type);

/* Raises an error if an attribute of any of them has another type than it had. */
extern void row_layouts_check(List *layouts);

#endif
