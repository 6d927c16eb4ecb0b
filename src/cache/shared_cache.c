/*
 * shared_cache.c
 *	  Decides what may enter the shared cache and what may be served from it.
 *
 * An entry is a document with the version of everything that it came from.  Nobody ends entries:
 * one that has an old version is not served, and is replaced or evicted in time.
 *
 * Rights are among those things.  The role is part of the key, and ran the statements under the
 * very grants, owners and memberships that the versions stand for.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/table.h"
#include "access/xact.h"
#include "access/xlog.h"
#include "catalog/namespace.h"
#include "catalog/pg_depend.h"
#include "catalog/pg_namespace_d.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "storage/ipc.h"
#include "storage/lmgr.h"
#include "storage/shmem.h"
#include "utils/fmgroids.h"
#include "utils/timestamp.h"

#include "cache/commit_hook.h"
#include "cache/entry_store.h"
#include "cache/shared_cache.h"
#include "cache/write_locks.h"
#include "compat.h"
#include "mapper/library.h"
#include "store/tables.h"
#include "util/catalog_watch.h"
#include "util/settings.h"

#define SMALLEST_CACHE ((Size) 2 * 1024 * 1024)

/* A hit locks them all, even the partitions that running would have pruned. */
#define MAX_TABLES 256

typedef struct Dependency
{
	Subject subject;
	bool is_read; /* a table of the queries */
	uint64 version;
} Dependency;

/* The document follows the dependencies. */
typedef struct Stored
{
	TimestampTz time;
	Size document_size; /* 0 for NULL */
	int ndependencies;
	Dependency dependencies[FLEXIBLE_ARRAY_MEMBER];
} Stored;

static bool available;
static shmem_request_hook_type next_request_hook;
static shmem_startup_hook_type next_startup_hook;

static Size
cache_size(void)
{
	return Max((Size) settings.shared_cache_kb * 1024, SMALLEST_CACHE);
}

static void
request_memory(void)
{
	if (next_request_hook != NULL)
		next_request_hook();
	RequestAddinShmemSpace(cache_size());
}

static void
attach_memory(void)
{
	Size commit_at = CACHELINEALIGN(sizeof(int));
	Size ledger_at = commit_at + CACHELINEALIGN(commit_size());
	Size entry_store_at = ledger_at + CACHELINEALIGN(ledger_size(cache_size()));
	char *memory;
	int *tranche;
	bool found;

	if (next_startup_hook != NULL)
		next_startup_hook();
	LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
	memory = ShmemInitStruct("pgbatis", cache_size(), &found);
	tranche = (int *) memory;
	if (!found)
		*tranche = LWLockNewTrancheId();
	LWLockRegisterTranche(*tranche, "pgbatis");
	commit_attach(memory + commit_at, !found);
	ledger_attach(memory + ledger_at, cache_size(), !found, *tranche);
	entry_store_attach(memory + entry_store_at, cache_size() - entry_store_at, !found, *tranche);
	LWLockRelease(AddinShmemInitLock);
}

void
shared_cache_install(void)
{
	available = process_shared_preload_libraries_in_progress && settings.shared_cache_kb > 0;
	if (!available)
		return;
	next_request_hook = shmem_request_hook;
	shmem_request_hook = request_memory;
	next_startup_hook = shmem_startup_hook;
	shmem_startup_hook = attach_memory;
	commit_listen();

	/* Start watching now: a transaction may run DDL before it first calls us. */
	catalog_version();
}

bool
shared_cache_is_available(void)
{
	return available;
}

static uint32
cache_id(const CacheOptions *options)
{
	return hash_bytes((const unsigned char *) options->namespace, (int) strlen(options->namespace));
}

static bool
schema_has_objects(Oid schema)
{
	Relation depend = table_open(DependRelationId, AccessShareLock);
	ScanKeyData keys[2];
	SysScanDesc scan;
	bool found;

	ScanKeyInit(&keys[0], Anum_pg_depend_refclassid, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(NamespaceRelationId));
	ScanKeyInit(&keys[1], Anum_pg_depend_refobjid, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(schema));
	scan = systable_beginscan(depend, DependReferenceIndexId, true, NULL, lengthof(keys), keys);
	found = systable_getnext(scan) != NULL;
	systable_endscan(scan);
	table_close(depend, AccessShareLock);
	return found;
}

/* They can make a name mean something else here than in other connections. */
static bool
has_temporary_objects(void)
{
	static uint64 known_at;
	static bool known;
	uint64 version = catalog_version();
	Oid schema;
	Oid toast_schema;

	GetTempNamespaceState(&schema, &toast_schema);
	if (!OidIsValid(schema))
		return false;
	if (known_at != version)
	{
		known = schema_has_objects(schema);
		known_at = version;
	}
	return known;
}

bool
shared_cache_is_usable(const CacheOptions *options)
{
	return available && !IsolationIsSerializable() && !RecoveryInProgress() &&
		   !IsInParallelMode() && !commit_will_flush_cache(cache_id(options)) &&
		   !has_temporary_objects();
}

/* Returns false if the ledger does not account for all that the snapshot sees or misses. */
static bool
take_sight(const SharedRequest *request, Sight *sight)
{
	if (request->snapshot->takenDuringRecovery || catalog_may_have_own_changes())
		return false;
	*sight = ledger_sight(request->snapshot, ReadNextFullTransactionId());
	return commit_sees_recovered(sight);
}

static uint64
version_seen(Subject subject, const Sight *sight)
{
	if (subject.kind == SUBJECT_RELATION && TransactionIdIsValid(GetTopTransactionIdIfAny()) &&
		locks_allow_writing(subject.id))
		return NO_VERSION;
	return ledger_version(subject, sight);
}

/* Whether the call has worked throughout with the catalogs and mappers of the versions just read.
 */
static bool
definitions_are_current(const SharedRequest *request)
{
	return commit_catch_up() && request->catalog_version == catalog_version() &&
		   library_is_current(request->statement->library);
}

static inline Size
document_offset(int ndependencies)
{
	return offsetof(Stored, dependencies) + ndependencies * sizeof(Dependency);
}

static bool
still_holds(const Stored *stored, const CacheOptions *options, const Sight *sight)
{
	if (options->flush_interval > 0 &&
		TimestampDifferenceExceeds(stored->time, GetCurrentTimestamp(), options->flush_interval))
		return false;
	for (int i = 0; i < stored->ndependencies; i++)
		if (version_seen(stored->dependencies[i].subject, sight) != stored->dependencies[i].version)
			return false;
	return true;
}

static struct varlena *
copy_document(const Stored *stored, MemoryContext memory)
{
	if (stored->document_size == 0)
		return NULL;
	return memcpy(MemoryContextAlloc(memory, stored->document_size),
				  (const char *) stored + document_offset(stored->ndependencies),
				  stored->document_size);
}

static List *
tables_read(const Stored *stored)
{
	List *tables = NIL;

	for (int i = 0; i < stored->ndependencies; i++)
		if (stored->dependencies[i].is_read)
			tables = lappend_oid(tables, stored->dependencies[i].subject.id);
	return tables;
}

/* Waiting is left to the queries, which lock only what they need and in their own order. */
static bool
lock_at_once(List *tables)
{
	ListCell *cell;

	foreach(cell, tables)
		if (!ConditionalLockRelationOid(lfirst_oid(cell), AccessShareLock))
			return false;
	return true;
}

bool
shared_cache_find(const SharedRequest *request, MemoryContext memory, struct varlena **document)
{
	const Stored *stored;
	List *tables;
	Sight sight;

	if (!take_sight(request, &sight) || (stored = entry_store_find(&request->key)) == NULL)
		return false;
	if (!still_holds(stored, request->statement->cache, &sight))
	{
		entry_store_release();
		return false;
	}
	tables = tables_read(stored);
	*document = copy_document(stored, memory);
	entry_store_release();

	if (lock_at_once(tables) && definitions_are_current(request))
		return true;
	if (*document != NULL)
		pfree(*document);
	return false;
}

static void
add_dependency(Stored *stored, Subject subject, bool is_read)
{
	stored->dependencies[stored->ndependencies++] = (Dependency){subject, is_read};
}

static Stored *
list_dependencies(const CacheOptions *options, List *tables)
{
	const Subject general[] = {{SUBJECT_CATALOGS, InvalidOid},
							   {SUBJECT_CATALOGS, MyDatabaseId},
							   {SUBJECT_CACHE, MyDatabaseId, cache_id(options)},
							   {SUBJECT_ROLE, MyDatabaseId, GetUserId()}};
	List *own_tables = store_relations();
	Stored *stored = palloc0(
		document_offset((int) lengthof(general) + list_length(own_tables) + list_length(tables)));
	ListCell *cell;

	foreach(cell, tables)
		add_dependency(stored, (Subject){SUBJECT_RELATION, MyDatabaseId, lfirst_oid(cell)}, true);
	foreach(cell, own_tables)
		add_dependency(stored, (Subject){SUBJECT_RELATION, MyDatabaseId, lfirst_oid(cell)}, false);
	for (int i = 0; i < lengthof(general); i++)
		add_dependency(stored, general[i], false);
	return stored;
}

static bool
read_versions(Stored *stored, const Sight *sight)
{
	for (int i = 0; i < stored->ndependencies; i++)
	{
		Dependency *dependency = &stored->dependencies[i];

		dependency->version = version_seen(dependency->subject, sight);
		if (dependency->version == NO_VERSION)
			return false;
	}
	return true;
}

void
shared_cache_store(const SharedRequest *request, List *tables, const struct varlena *document)
{
	const CacheOptions *options = request->statement->cache;
	Stored *stored;
	Sight sight;
	Size offset;
	char *place;

	if (list_length(tables) > MAX_TABLES || !take_sight(request, &sight))
		return;
	stored = list_dependencies(options, tables);
	if (!read_versions(stored, &sight) || !definitions_are_current(request))
		return;

	stored->time = GetCurrentTimestamp();
	stored->document_size = document ? VARSIZE(document) : 0;
	offset = document_offset(stored->ndependencies);
	place = entry_store_put(&request->key, offset + stored->document_size, options);
	if (place == NULL)
		return;
	memcpy(place, stored, offset);
	if (document != NULL)
		memcpy(place + offset, document, stored->document_size);
	entry_store_release();
}

void
shared_cache_flush(const CacheOptions *options)
{
	if (available)
		commit_flush_cache(cache_id(options));
}

void
shared_cache_clear(void)
{
	if (available)
		ledger_advance(superuser() ? (Subject){SUBJECT_CATALOGS, MyDatabaseId}
								   : (Subject){SUBJECT_ROLE, MyDatabaseId, GetUserId()});
}
