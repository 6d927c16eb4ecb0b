/*
 * table_versions.h
 *	  A version, in shared memory, for each table and each other thing that a cached result can
 *	  depend on.
 *
 * A transaction records its writes here before its commit becomes visible.  A snapshot gets a
 * version only if it sees all the recorded writers as finished.  Whoever records a write later
 * commits after that snapshot was taken.  So two snapshots that get one version see the same
 *writes.
 */
#ifndef PGBATIS_TABLE_VERSIONS_H
#define PGBATIS_TABLE_VERSIONS_H

#include "cache/writer_set.h"

typedef enum VersionKind
{
	VERSION_OF_RELATION = 1, /* its rows and its definition */
	VERSION_OF_CATALOGS,	 /* of a database, or without one those that all share */
	VERSION_OF_CACHE,		 /* a <cache>, by the hash of its namespace, for flushCache */
	VERSION_OF_ROLE			 /* for clear_cache */
} VersionKind;

/* Names the thing that has a version. */
typedef struct VersionTag
{
	VersionKind kind;
	Oid database;
	uint32 id;
} VersionTag;

#define NO_VERSION 0

extern Size table_versions_shmem_size(Size cache_size);
extern void table_versions_attach(void *place, Size cache_size, bool create, int tranche);

/* How many things can have a version at once. */
extern int64 table_versions_capacity(void);

/* Returns NO_VERSION if the snapshot may not see the latest state. */
extern uint64 table_versions_get(VersionTag tag, const FullSnapshot *snapshot);

/* "snapshot" is any that the writer has taken. */
extern void table_versions_record_write(VersionTag tag, FullTransactionId writer,
										const FullSnapshot *snapshot);

/* Makes a new version at once, with no writer to wait for. */
extern void table_versions_advance(VersionTag tag);

#endif
