/*
 * write_locks.h
 *	  The relations on which this backend holds a lock that allows writing.
 */
#ifndef PGBATIS_WRITE_LOCKS_H
#define PGBATIS_WRITE_LOCKS_H

#include "nodes/pg_list.h"

extern bool write_locks_include(Oid table);

/* The OIDs of them all, some perhaps twice, in the current memory context. */
extern List *write_locks_list(void);

#endif
