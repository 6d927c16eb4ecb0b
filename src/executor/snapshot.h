/*
 * snapshot.h
 *	  Decides which snapshot each query of a call runs under.
 *
 * A call begins with one snapshot for all its queries.  From its first write, locking select or
 * volatile function on, each query gets a new one, as in a volatile PL/pgSQL function.  A call
 * through a STABLE function has the snapshot of the query that made it.
 *
 * One snapshot is older than most of the call's locks, and a table that was rewritten or truncated
 * in between looks empty under it.  Under READ COMMITTED a call that meets such a table goes on
 * under a new snapshot.  That is as right as PL/pgSQL, and takes the locks that are still missing.
 * Then the whole call is made again.
 */
#ifndef PGBATIS_SNAPSHOT_H
#define PGBATIS_SNAPSHOT_H

#include "utils/resowner.h"

#include "executor/table_rewrites.h"
#include "store/routine.h"

typedef enum SnapshotPolicy
{
	SNAPSHOT_PER_CALL,
	SNAPSHOT_PER_QUERY,
	SNAPSHOT_OF_CALLER
} SnapshotPolicy;

/* The fields are private. */
typedef struct CallSnapshot
{
	SnapshotPolicy policy;
	ResourceOwner owner;
	Snapshot current; /* our own copy, taken when first needed */
	RewriteWatch rewrites;

	const RoutineUse *routines;
	int nroutines; /* that have been looked at */

	bool is_used;	/* something has been read under "current" */
	bool replaced;	/* "current" is not the first */
	bool mixed;		/* the results come from two snapshots where they should come from one */
	bool delivered; /* some have left the call */
} CallSnapshot;

/* Allocates in the current memory context, and registers with the current resource owner. */
extern void snapshot_init(CallSnapshot *snapshot, RoutineUse *routines);
extern void snapshot_release(CallSnapshot *snapshot);

/* These change the policy.  The first is for the very beginning of a call. */
extern void snapshot_use_callers(CallSnapshot *snapshot);
extern void snapshot_note_effects(CallSnapshot *snapshot);

static inline bool
snapshot_allows_writing(const CallSnapshot *snapshot)
{
	return snapshot->policy != SNAPSHOT_OF_CALLER;
}

/* The snapshot for a query that has been planned, and so has locked "relations" (OIDs). */
extern Snapshot snapshot_for_query(CallSnapshot *snapshot, List *relations);

/* Call it before a paused query goes on, under the snapshot that it has. */
extern void snapshot_resume_query(CallSnapshot *snapshot);

/* Call it when a query has ended or paused: its functions may have locked further tables. */
extern void snapshot_after_query(CallSnapshot *snapshot);

/*
 * Call these around users' code that runs outside a query, such as a cast to json while a document
 * is written.  It then sees what the next query would.
 */
extern void snapshot_enter(CallSnapshot *snapshot);
extern void snapshot_leave(void);

/* The snapshot of everything that the call has read and reads next, or NULL if there is none. */
extern Snapshot snapshot_for_caches(CallSnapshot *snapshot);

static inline void
snapshot_note_cache_hit(CallSnapshot *snapshot)
{
	snapshot->is_used = true;
}

/* From here on the call cannot be made again, and raises 40001 where it would have to be. */
static inline void
snapshot_note_delivery(CallSnapshot *snapshot)
{
	snapshot->delivered = true;
}

/* Whether the results so far must be thrown away, and the call made again. */
extern bool snapshot_needs_restart(CallSnapshot *snapshot);

#endif
