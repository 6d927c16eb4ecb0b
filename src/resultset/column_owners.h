/*
 * column_owners.h
 *	  Tells which of the maps in a join a column is meant for.  Private to this module.
 *
 * MyBatis auto-maps a column only into a class that has such a property.  A class that we cannot
 * see would take every column of the joined row, so the other maps have to show what is not its
 * own.  A Map does take every column, and these functions answer false for it.
 */
#ifndef PGBATIS_COLUMN_OWNERS_H
#define PGBATIS_COLUMN_OWNERS_H

#include "resultset/row_plan.h"

/* Whether the column is under another map's longer columnPrefix, and so is not auto-mapped. */
extern bool column_has_other_prefix(ResultSetWrapper *set, const CompiledMap *compiled, int column);

/*
 * Whether the map is a joined child with an <id>, and the column that it auto-maps may well be
 * another object's.  A value in such a column does not show that the child exists.
 */
extern bool column_may_be_borrowed(ResultSetWrapper *set, const CompiledMap *compiled, int column);

#endif
