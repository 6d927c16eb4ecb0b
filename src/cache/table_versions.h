/*
 * table_versions.h
 *	  A version, in shared memory, for each thing that a cached document can depend on.
 *
 * A transaction signs the ledger before its commit becomes visible.  A snapshot gets the version of
 * a subject only if it sees all who have signed for it as finished.  Whoever signs later commits
 * after that snapshot was taken.  So two snapshots that get the same version see the same writes.
 */
#ifndef PGBATIS_TABLE_VERSIONS_H
#define PGBATIS_TABLE_VERSIONS_H

#include "access/transam.h"
#include "utils/snapshot.h"

typedef enum SubjectKind
{
	SUBJECT_RELATION = 1, /* its rows and its definition */
	SUBJECT_CATALOGS,	  /* of a database, or without one those that all share */
	SUBJECT_CACHE,		  /* a <cache>, by the hash of its namespace, for flushCache */
	SUBJECT_ROLE		  /* for clear_cache */
} SubjectKind;

typedef struct Subject
{
	SubjectKind kind;
	Oid database;
	uint32 id;
} Subject;

/* A snapshot, with bounds that do not wrap around. */
typedef struct Sight
{
	Snapshot snapshot;
	uint64 xmin;
	uint64 xmax;
} Sight;

#define NO_VERSION 0

extern Size ledger_size(Size cache_size);
extern void ledger_attach(void *place, Size cache_size, bool create, int tranche);

/* For a snapshot taken outside recovery.  "recent" is any transaction id of about its time. */
extern Sight ledger_sight(Snapshot snapshot, FullTransactionId recent);

/* Returns NO_VERSION if the snapshot may not see the subject's latest state. */
extern uint64 ledger_version(Subject subject, const Sight *sight);

/* "sight" is any snapshot that the writer has taken. */
extern void ledger_sign(Subject subject, FullTransactionId writer, const Sight *sight);

/* Gives the subject a new version at once. */
extern void ledger_advance(Subject subject);

#endif
