/*
 * write_locks.c
 *	  Reads this backend's own locks.
 *
 * The server lists locks only for all backends at once, which is too slow for every commit.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "storage/lock.h"
#include "storage/proc.h"

#include "cache/write_locks.h"
#include "compat.h"

/* Not the modes of VACUUM, ANALYZE and CREATE INDEX, which change no row. */
#define WRITING_MODES                                                                              \
	(LOCKBIT_ON(RowExclusiveLock) | LOCKBIT_ON(ShareRowExclusiveLock) |                            \
	 LOCKBIT_ON(ExclusiveLock) | LOCKBIT_ON(AccessExclusiveLock))

static bool
locks_hold(Oid table, LOCKMODE mode)
{
	LOCKTAG tag;

	SET_LOCKTAG_RELATION(tag, MyDatabaseId, table);
	return holds_lock(&tag, mode);
}

bool
write_locks_include(Oid table)
{
	for (LOCKMODE mode = RowExclusiveLock; mode <= AccessExclusiveLock; mode++)
		if ((WRITING_MODES & LOCKBIT_ON(mode)) != 0 && locks_hold(table, mode))
			return true;
	return false;
}

/* What a slot's bits mean is the lock manager's secret, so we ask it about each relation. */
static List *
add_fast_path_locks(List *relations)
{
	LWLockAcquire(&MyProc->fpInfoLock, LW_SHARED);
	for (int group = 0; group < FAST_PATH_GROUPS; group++)
	{
		const Oid *slots = &MyProc->fpRelId[(Size) group * FAST_PATH_GROUP_SLOTS];

		if (fast_path_bits(group) == 0)
			continue;
		for (int i = 0; i < FAST_PATH_GROUP_SLOTS; i++)
			if (OidIsValid(slots[i]) && locks_hold(slots[i], RowExclusiveLock))
				relations = lappend_oid(relations, slots[i]);
	}
	LWLockRelease(&MyProc->fpInfoLock);
	return relations;
}

static List *
add_partition_locks(List *relations, int partition)
{
	dlist_iter iter;

	if (dlist_is_empty(own_proclocks(partition)))
		return relations;
	LWLockAcquire(LockHashPartitionLockByIndex(partition), LW_SHARED);
	dlist_foreach(iter, own_proclocks(partition))
	{
		const PROCLOCK *held = (PROCLOCK *) ((char *) iter.cur - offsetof(PROCLOCK, procLink));
		const LOCKTAG *tag = &held->tag.myLock->tag;

		if (tag->locktag_type == LOCKTAG_RELATION && tag->locktag_field1 == MyDatabaseId &&
			(held->holdMask & WRITING_MODES) != 0)
			relations = lappend_oid(relations, tag->locktag_field2);
	}
	LWLockRelease(LockHashPartitionLockByIndex(partition));
	return relations;
}

/* Another backend can move a lock of ours out of the fast path, but never back: hence the order. */
List *
write_locks_list(void)
{
	List *relations = add_fast_path_locks(NIL);

	for (int partition = 0; partition < NUM_LOCK_PARTITIONS; partition++)
		relations = add_partition_locks(relations, partition);
	return relations;
}
