/*
 * writer_set.h
 *	  The transactions that have written something, and that a snapshot may not see as finished.
 *
 * A set has a fixed size and lies in shared memory.  Its owner locks it.
 */
#ifndef PGBATIS_WRITER_SET_H
#define PGBATIS_WRITER_SET_H

#include "access/transam.h"
#include "utils/snapshot.h"

#define LISTED_WRITERS 8

/* A snapshot whose bounds, like a FullTransactionId, do not wrap around. */
typedef struct FullSnapshot
{
	Snapshot snapshot;
	uint64 xmin;
	uint64 xmax;
} FullSnapshot;

/* All zeroes is the empty set. */
typedef struct WriterSet
{
	int count;
	uint64 listed[LISTED_WRITERS];

	/* Those that did not fit are somewhere in this range.  Both are 0 if there are none. */
	uint64 first;
	uint64 last;
} WriterSet;

/* The shared memory that all sets have in common. */
extern Size writer_set_shmem_size(void);
extern void writer_set_attach(void *place, bool create, int tranche);

/* For a snapshot taken outside recovery.  "recent" is any transaction id of about its time. */
extern FullSnapshot full_snapshot(Snapshot snapshot, FullTransactionId recent);
extern uint64 full_snapshot_widen(const FullSnapshot *snapshot, TransactionId xid);
extern bool full_snapshot_sees_finished(const FullSnapshot *snapshot, uint64 xid);

/* Whether the snapshot sees every member as finished.  It may say no without cause. */
extern bool writer_set_is_finished(const WriterSet *set, const FullSnapshot *snapshot);

/* Adds the calling transaction, in place of the members that its own snapshot sees as finished. */
extern void writer_set_add(WriterSet *set, uint64 writer, const FullSnapshot *snapshot);

/* Adds the members of "more".  Any snapshot of the caller's will do. */
extern void writer_set_merge(WriterSet *set, const WriterSet *more, const FullSnapshot *snapshot);

#endif
