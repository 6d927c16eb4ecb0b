/*
 * snapshot.c
 *	  Takes, replaces and releases the snapshots of a call.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/pg_proc.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"

#include "executor/snapshot.h"

void
snapshot_init(CallSnapshot *snapshot, RoutineUse *routines)
{
	*snapshot = (CallSnapshot){.policy = SNAPSHOT_PER_CALL,
							   .owner = CurrentResourceOwner,
							   .rewrites.memory = CurrentMemoryContext,
							   .routines = routines};
	routines->enter = snapshot_enter;
	routines->leave = snapshot_leave;
	routines->snapshot = snapshot;
}

void
snapshot_release(CallSnapshot *snapshot)
{
	UnregisterSnapshotFromOwner(snapshot->current, snapshot->owner);
	snapshot->current = NULL;
}

/* A copy, since the transaction's own snapshot moves on with each command. */
static void
hold_copy(CallSnapshot *snapshot, Snapshot original)
{
	PushCopiedSnapshot(original);
	snapshot_release(snapshot);
	snapshot->current = RegisterSnapshotOnOwner(GetActiveSnapshot(), snapshot->owner);
	PopActiveSnapshot();
}

/* Like any volatile function, a call sees what the statement that makes it has written so far. */
static void
take_new(CallSnapshot *snapshot)
{
	CommandCounterIncrement();
	rewrites_watch(&snapshot->rewrites);
	hold_copy(snapshot, GetTransactionSnapshot());
	snapshot->is_used = false;
}

void
snapshot_use_callers(CallSnapshot *snapshot)
{
	snapshot->policy = SNAPSHOT_OF_CALLER;
	hold_copy(snapshot, ActiveSnapshotSet() ? GetActiveSnapshot() : GetTransactionSnapshot());
}

void
snapshot_note_effects(CallSnapshot *snapshot)
{
	if (snapshot->policy == SNAPSHOT_PER_CALL)
		snapshot->policy = SNAPSHOT_PER_QUERY;
}

/* A registered static or type handler is a function like those in the queries. */
static SnapshotPolicy
current_policy(CallSnapshot *snapshot)
{
	List *routines = snapshot->routines->prepared;

	while (unlikely(snapshot->nroutines < list_length(routines)))
	{
		const RoutineCall *routine = list_nth(routines, snapshot->nroutines++);

		if (routine->volatility == PROVOLATILE_VOLATILE)
			snapshot_note_effects(snapshot);
	}
	return snapshot->policy;
}

static void
get_past_rewrite(CallSnapshot *snapshot, Oid table)
{
	/* The reader of a stream has done it, or a function that claims not to be volatile. */
	if (rewrite_is_own(table))
		snapshot_note_effects(snapshot);
	else if (snapshot->delivered)
		ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("could not go on reading after a concurrent change of table \"%s\"",
					   get_rel_name(table)),
				errdetail("It was truncated, rewritten or altered after the first results had been "
						  "read."),
				errhint("Try again, or lock the table before the call."));
	snapshot->mixed |= snapshot->is_used;
	snapshot->replaced = true;
	take_new(snapshot);
}

/* At a higher isolation level there is no newer snapshot to be had. */
static bool
watches_rewrites(CallSnapshot *snapshot)
{
	return current_policy(snapshot) == SNAPSHOT_PER_CALL && !IsolationUsesXactSnapshot();
}

Snapshot
snapshot_for_query(CallSnapshot *snapshot, List *relations)
{
	Oid table;

	if (current_policy(snapshot) == SNAPSHOT_PER_QUERY || snapshot->current == NULL)
		take_new(snapshot);
	else if (watches_rewrites(snapshot) &&
			 OidIsValid(table = rewrites_among(&snapshot->rewrites, snapshot->current, relations)))
		get_past_rewrite(snapshot, table);
	snapshot->is_used = true;
	return snapshot->current;
}

void
snapshot_resume_query(CallSnapshot *snapshot)
{
	if (watches_rewrites(snapshot))
		rewrites_among(&snapshot->rewrites, snapshot->current, NIL);
}

void
snapshot_after_query(CallSnapshot *snapshot)
{
	Oid table;

	if (snapshot->current != NULL && watches_rewrites(snapshot) &&
		OidIsValid(table = rewrites_newly_locked(&snapshot->rewrites, snapshot->current)))
		get_past_rewrite(snapshot, table);
}

void
snapshot_enter(CallSnapshot *snapshot)
{
	if (current_policy(snapshot) == SNAPSHOT_PER_QUERY || snapshot->current == NULL)
		take_new(snapshot);
	snapshot->is_used = true;
	PushActiveSnapshot(snapshot->current);
}

void
snapshot_leave(void)
{
	PopActiveSnapshot();
}

Snapshot
snapshot_for_caches(CallSnapshot *snapshot)
{
	/* The caches take it that a snapshot sees all the writes of its own transaction. */
	if (snapshot->policy == SNAPSHOT_OF_CALLER)
		return TransactionIdIsValid(GetTopTransactionIdIfAny()) ? NULL : snapshot->current;
	if (current_policy(snapshot) == SNAPSHOT_PER_QUERY || snapshot->replaced)
		return NULL;
	if (snapshot->current == NULL)
		take_new(snapshot);
	return snapshot->current;
}

bool
snapshot_needs_restart(CallSnapshot *snapshot)
{
	return snapshot->mixed && current_policy(snapshot) == SNAPSHOT_PER_CALL;
}
