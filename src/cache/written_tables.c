/*
 * written_tables.c
 *	  Puts together what the server knows of a transaction's writes.
 *
 * The server keeps no list of them, and each of its two records has a gap that the other closes:
 *
 * - Locks show every write by SQL, for any access method and under any setting.  But C code may
 *	 release its lock as soon as it has written, as is the custom for catalogs.
 * - The transaction's table statistics show every write to a heap, unless track_counts is off.
 *
 * SQL loses a lock in one case.  What a function locks while a cursor is fetched belongs to the
 * cursor.  If a later FETCH fails inside a subtransaction, all those locks go, while the writes of
 * the earlier fetches stay.  So the locks are noted just before a failed cursor releases them.
 */
#include "postgres.h"

#include "access/xact.h"
#include "catalog/catalog.h"
#include "utils/memutils.h"
#include "utils/pgstat_internal.h"
#include "utils/resowner.h"

#include "cache/write_locks.h"
#include "cache/written_tables.h"
#include "compat.h"
#include "util/oid_list.h"

/* For more tables than this, listing all our locks is cheaper than asking about each. */
#define MAX_TABLES_ASKED_SINGLY 32

/* They are in the TopTransactionContext of that transaction. */
static List *released_tables;
static FullTransactionId released_in;

static List *
tables_released(void)
{
	return FullTransactionIdEquals(released_in, GetTopFullTransactionIdIfAny()) ? released_tables
																				: NIL;
}

/* The server calls this for each resource owner.  A subtransaction's own locks go with its writes.
 */
static void
on_release(ResourceReleasePhase phase, bool is_commit, bool is_top_level, void *arg)
{
	MemoryContext caller;
	List *locked;

	if (phase != RESOURCE_RELEASE_BEFORE_LOCKS || is_commit || is_top_level ||
		CurrentResourceOwner == CurTransactionResourceOwner ||
		!TransactionIdIsValid(GetTopTransactionIdIfAny()))
		return;
	caller = MemoryContextSwitchTo(TopTransactionContext);
	locked = write_locks_list();
	released_tables = oid_list_sort(list_concat(tables_released(), locked));
	released_in = GetTopFullTransactionIdIfAny();
	list_free(locked);
	MemoryContextSwitchTo(caller);
}

void
written_tables_start(void)
{
	static bool started;

	if (!started)
		RegisterResourceReleaseCallback(on_release, NULL);
	started = true;
}

/* Adds those that the locks may not show. */
static List *
add_unlocked(List *tables)
{
	const PgStat_SubXactStatus *level =
		pgstat_get_xact_stack_level(GetCurrentTransactionNestLevel());

	for (; level != NULL; level = level->prev)
		for (const PgStat_TableXactStatus *table = level->first; table != NULL; table = table->next)
			if (!IsCatalogRelationOid(COUNTED_TABLE(table->parent)))
				tables = lappend_oid(tables, COUNTED_TABLE(table->parent));
	return list_concat(tables, tables_released());
}

List *
written_tables(void)
{
	return oid_list_sort(add_unlocked(write_locks_list()));
}

static List *
locked_among(const List *tables)
{
	List *locked = NIL;
	ListCell *cell;

	foreach(cell, tables)
		if (write_locks_include(lfirst_oid(cell)))
			locked = lappend_oid(locked, lfirst_oid(cell));
	return locked;
}

List *
written_tables_among(const List *tables)
{
	List *written;
	List *among = NIL;
	ListCell *cell;

	if (tables == NIL)
		return NIL;
	written = add_unlocked(list_length(tables) > MAX_TABLES_ASKED_SINGLY ? write_locks_list()
																		 : locked_among(tables));
	foreach(cell, written)
		if (oid_list_has(tables, lfirst_oid(cell)))
			among = lappend_oid(among, lfirst_oid(cell));
	list_free(written);
	return oid_list_sort(among);
}
