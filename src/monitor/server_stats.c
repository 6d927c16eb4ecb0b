/*
 * server_stats.c
 *	  A fixed number of slots for statements' counts, and a hash table that finds them.
 *
 * A connection remembers each statement's slot, so adding to it takes only that slot's spinlock.  A
 * slot that is given up gets a new generation, which tells those who remember it to look again.
 * When none is free, a clock sweep like that of the shared buffers takes one that is little used.
 *
 * The lightweight lock guards the table, the free list, the clock's hand, and each slot's key and
 * name.  The spinlock guards the rest of a slot.  To change its generation takes both.
 */
#include "postgres.h"

#include "commands/dbcommands.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "storage/ipc.h"
#include "storage/lwlock.h"
#include "storage/shmem.h"
#include "storage/spin.h"
#include "tcop/utility.h"

#include "monitor/server_stats.h"
#include "util/settings.h"
#include "util/words.h"

#define SHARED_NAME "pgbatis server_stats"
#define MAX_NAME_BYTES 255
#define ELLIPSIS "..."
#define MAX_USAGE 5

/* It has no padding. */
typedef struct StatsKey
{
	uint64 database; /* InvalidOid in a free slot */
	uint64 id_hash;
} StatsKey;

typedef struct StatsSlot
{
	slock_t mutex;
	int usage;
	uint64 generation;
	StatementStats counts;

	StatsKey key;
	struct StatsSlot *next_free;
	char name[MAX_NAME_BYTES + 1];
} StatsSlot;

typedef struct SlotLookup
{
	StatsKey key;
	StatsSlot *slot;
} SlotLookup;

typedef struct ServerStats
{
	LWLock *lock;
	StatsSlot *first_free;
	int hand;
	bool was_full; /* since the last reset */
	StatsSlot slots[FLEXIBLE_ARRAY_MEMBER];
} ServerStats;

static ServerStats *shared;
static HTAB *lookups;
static shmem_request_hook_type next_request_hook;
static shmem_startup_hook_type next_startup_hook;
static ProcessUtility_hook_type next_utility_hook;

static Size
shared_size(void)
{
	return add_size(offsetof(ServerStats, slots),
					mul_size(settings.server_stats_max, sizeof(StatsSlot)));
}

static void
request_slots(void)
{
	if (next_request_hook != NULL)
		next_request_hook();
	RequestAddinShmemSpace(shared_size());
	RequestAddinShmemSpace(hash_estimate_size(settings.server_stats_max, sizeof(SlotLookup)));
	RequestNamedLWLockTranche(SHARED_NAME, 1);
}

static void
attach_slots(void)
{
	HASHCTL layout = {.keysize = sizeof(StatsKey), .entrysize = sizeof(SlotLookup)};
	bool found;

	if (next_startup_hook != NULL)
		next_startup_hook();
	LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
	shared = ShmemInitStruct(SHARED_NAME, shared_size(), &found);
	if (!found)
	{
		memset(shared, 0, shared_size());
		shared->lock = &GetNamedLWLockTranche(SHARED_NAME)->lock;
		for (int i = settings.server_stats_max - 1; i >= 0; i--)
		{
			SpinLockInit(&shared->slots[i].mutex);
			shared->slots[i].next_free = shared->first_free;
			shared->first_free = &shared->slots[i];
		}
	}
	lookups = ShmemInitHash(SHARED_NAME " lookups", settings.server_stats_max,
							settings.server_stats_max, &layout, HASH_ELEM | HASH_BLOBS);
	LWLockRelease(AddinShmemInitLock);
}

static void
free_slot(StatsSlot *slot)
{
	SpinLockAcquire(&slot->mutex);
	slot->generation++;
	slot->usage = 0;
	slot->counts = (StatementStats){0};
	SpinLockRelease(&slot->mutex);

	hash_search(lookups, &slot->key, HASH_REMOVE, NULL);
	slot->key.database = InvalidOid;
	slot->next_free = shared->first_free;
	shared->first_free = slot;
}

/* Others go on using slots meanwhile, so the sweep has an end of its own. */
static StatsSlot *
little_used_slot(void)
{
	for (int steps_left = MAX_USAGE * settings.server_stats_max;; steps_left--)
	{
		StatsSlot *slot = &shared->slots[shared->hand];
		int usage;

		shared->hand = (shared->hand + 1) % settings.server_stats_max;
		SpinLockAcquire(&slot->mutex);
		usage = slot->usage;
		slot->usage = Max(usage - 1, 0);
		SpinLockRelease(&slot->mutex);
		if (usage == 0 || steps_left == 0)
			return slot;
	}
}

/* Of a long id the end is kept, since the ids of a namespace all begin alike. */
static void
set_name(StatsSlot *slot, const char *id)
{
	const char *end = id + strlen(id);
	const char *cut = end - id > MAX_NAME_BYTES ? ELLIPSIS : "";

	while ((Size) (end - id) > MAX_NAME_BYTES - strlen(cut))
		id += words_char_length(id);
	snprintf(slot->name, sizeof(slot->name), "%s%s", cut, id);
}

/* The table was made with an element for each slot, so it has room if a slot is free. */
static StatsSlot *
claim_slot(const StatsKey *key, const char *id)
{
	StatsSlot *slot;

	if (shared->first_free == NULL)
	{
		free_slot(little_used_slot());
		shared->was_full = true;
	}
	slot = shared->first_free;
	shared->first_free = slot->next_free;
	slot->key = *key;
	set_name(slot, id);
	((SlotLookup *) hash_search(lookups, key, HASH_ENTER, NULL))->slot = slot;
	return slot;
}

/* Returns false if the slot is no longer the statement's. */
static inline bool
add_to_slot(const ServerStatsRef *ref, const StatementStats *counts)
{
	StatsSlot *slot = ref->slot;
	bool is_ours;

	SpinLockAcquire(&slot->mutex);
	is_ours = slot->generation == ref->generation;
	if (is_ours)
	{
		counts_add(&slot->counts, counts);
		slot->usage = Min(slot->usage + 1, MAX_USAGE);
	}
	SpinLockRelease(&slot->mutex);
	return is_ours;
}

static void
find_slot_and_add(ServerStatsRef *ref, const StatementStats *counts)
{
	const char *id = counts->id;
	StatsKey key = {MyDatabaseId,
					hash_bytes_extended((const unsigned char *) id, (int) strlen(id), 0)};
	const SlotLookup *lookup;
	bool has_filled;

	LWLockAcquire(shared->lock, LW_EXCLUSIVE);
	has_filled = !shared->was_full;
	lookup = hash_search(lookups, &key, HASH_FIND, NULL);
	ref->slot = lookup ? lookup->slot : claim_slot(&key, id);
	ref->generation = ref->slot->generation;
	add_to_slot(ref, counts);
	has_filled &= shared->was_full;
	LWLockRelease(shared->lock);

	/* A message lets interrupts in, and with them errors. */
	HOLD_INTERRUPTS();
	if (has_filled)
		ereport(LOG_SERVER_ONLY,
				errmsg("pgbatis.server_stats is full, and forgets statements that are little used"),
				errhint("Raise pgbatis.server_stats_max, which is %d.", settings.server_stats_max),
				errhidestmt(true), errhidecontext(true));
	RESUME_INTERRUPTS();
}

void
server_stats_add(ServerStatsRef *ref, const StatementStats *counts)
{
	if (shared != NULL && (ref->slot == NULL || !add_to_slot(ref, counts)))
		find_slot_and_add(ref, counts);
}

static void
check_available(void)
{
	if (shared == NULL)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("this server does not count statements for all connections"),
				settings.server_stats_max == 0
					? errhint("Set pgbatis.server_stats_max above 0, and restart the server.")
					: errhint("Add pgbatis to shared_preload_libraries, and restart the server.  "
							  "pgbatis.stats() has the counts of this connection."));
}

List *
server_stats_all(void)
{
	List *all = NIL;

	check_available();
	LWLockAcquire(shared->lock, LW_SHARED);
	for (int i = 0; i < settings.server_stats_max; i++)
	{
		StatsSlot *slot = &shared->slots[i];
		StatementStats *copy;

		if (slot->key.database != MyDatabaseId)
			continue;
		copy = palloc(sizeof(StatementStats));
		SpinLockAcquire(&slot->mutex);
		*copy = slot->counts;
		SpinLockRelease(&slot->mutex);
		copy->id = pstrdup(slot->name);
		all = lappend(all, copy);
	}
	LWLockRelease(shared->lock);
	return all;
}

static void
forget_database(Oid database)
{
	LWLockAcquire(shared->lock, LW_EXCLUSIVE);
	for (int i = 0; i < settings.server_stats_max; i++)
		if (shared->slots[i].key.database == database)
			free_slot(&shared->slots[i]);
	shared->was_full = false;
	LWLockRelease(shared->lock);
}

void
server_stats_reset(void)
{
	check_available();
	forget_database(MyDatabaseId);
}

/* A later database may get the OID of a dropped one, and may have another owner and encoding. */
static void
on_utility(PlannedStmt *planned, const char *sql, bool read_only_tree,
		   ProcessUtilityContext context, ParamListInfo parameters, QueryEnvironment *environment,
		   DestReceiver *receiver, QueryCompletion *completion)
{
	const Node *command = planned->utilityStmt;
	Oid dropped = IsA(command, DropdbStmt)
					  ? get_database_oid(((const DropdbStmt *) command)->dbname, true)
					  : InvalidOid;

	next_utility_hook(planned, sql, read_only_tree, context, parameters, environment, receiver,
					  completion);
	if (OidIsValid(dropped))
		forget_database(dropped);
}

void
server_stats_install(void)
{
	if (!process_shared_preload_libraries_in_progress || settings.server_stats_max == 0)
		return;
	next_request_hook = shmem_request_hook;
	shmem_request_hook = request_slots;
	next_startup_hook = shmem_startup_hook;
	shmem_startup_hook = attach_slots;
	next_utility_hook = ProcessUtility_hook ? ProcessUtility_hook : standard_ProcessUtility;
	ProcessUtility_hook = on_utility;
}
