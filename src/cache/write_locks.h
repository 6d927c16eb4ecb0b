/*
 * write_locks.h
 *	  What this transaction may have written, as its locks tell.
 *
 * Whatever writes a table, by any route, keeps a lock on it until the transaction ends or the write
 * is rolled back.  System catalogs are the exception.
 */
#ifndef PGBATIS_WRITE_LOCKS_H
#define PGBATIS_WRITE_LOCKS_H

#include "nodes/pg_list.h"
#include "storage/lockdefs.h"

extern bool locks_hold(Oid table, LOCKMODE mode);
extern bool locks_allow_writing(Oid table);

/* The OIDs of all such relations, some perhaps twice, in the current memory context. */
extern List *locks_writable_relations(void);

#endif
