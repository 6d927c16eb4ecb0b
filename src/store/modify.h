/*
 * modify.h
 *	  Writes rows of the extension's tables.  Private to this folder.
 *
 * The caller has kept other writers out with store_begin_change.  A change is visible to this
 * connection at once, and to others when it commits.
 */
#ifndef PGBATIS_MODIFY_H
#define PGBATIS_MODIFY_H

#include "store/relations.h"

/* Inserts the row, or updates the one that has its key. */
extern void modify_put(StoreTable which, const StoreRow *row);

/* Deletes the rows that begin with the same "nkeys" values.  Returns whether there were any. */
extern bool modify_delete(StoreTable which, const StoreRow *row, int nkeys);

#endif
