/*
 * table_rewrites.h
 *	  Notices the tables that a snapshot is too old to read.
 *
 * TRUNCATE, the forms of ALTER TABLE that rewrite, and moving rows between partitions are not
 * MVCC-safe: an older snapshot sees a state that the table never had.  The same goes for a table,
 * column or view that a migration has made and filled.  All of those count as rewrites here.
 */
#ifndef PGBATIS_TABLE_REWRITES_H
#define PGBATIS_TABLE_REWRITES_H

#include "nodes/pg_list.h"
#include "utils/snapshot.h"

typedef struct RewriteWatch
{
	MemoryContext memory;  /* set by the owner */
	uint64 ninvalidations; /* that have been looked at */
	List *rewritten;	   /* OIDs */
	List *locked;		   /* those of them that were locked before the current query ran */
} RewriteWatch;

/* Call it just before taking the snapshot. */
extern void rewrites_watch(RewriteWatch *watch);

/* Before a query runs: one of "relations", which are locked, that is too new; or InvalidOid. */
extern Oid rewrites_among(RewriteWatch *watch, Snapshot snapshot, List *relations);

/* After it has run: likewise, among the tables that were locked meanwhile. */
extern Oid rewrites_newly_locked(RewriteWatch *watch, Snapshot snapshot);

/* Whether it is this transaction that has changed the table, as far as its lock tells. */
extern bool rewrite_is_own(Oid table);

#endif
