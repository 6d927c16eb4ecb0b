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

#include "access/xact.h"
#include "access/xlog.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_depend.h"
#include "catalog/pg_namespace_d.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/timestamp.h"

#include "cache/commit_hook.h"
#include "cache/entry_store.h"
#include "cache/pending_invalidations.h"
#include "cache/shared_cache.h"
#include "cache/shared_memory.h"
#include "cache/table_versions.h"
#include "cache/written_tables.h"
#include "compat.h"
#include "mapper/library.h"
#include "store/extension_rows.h"
#include "util/catalog_scan.h"
#include "util/catalog_watch.h"
#include "util/oid_list.h"
#include "util/settings.h"

/* A hit checks the version of each, even of the partitions that running would have pruned. */
#define MAX_TABLES 1024

/* One entry may take this part of the versions, so that it does not push out its own. */
#define VERSIONS_PER_ENTRY_DIVISOR 4

typedef struct Dependency
{
	VersionTag tag;
	bool is_named; /* by the queries, so a hit locks it */
	uint64 version;
} Dependency;

/* The document follows the dependencies, of which the relations come first and are sorted. */
typedef struct Stored
{
	TimestampTz time;
	Size document_size; /* 0 for NULL */
	bool has_unlocked_rows;
	int ndependencies;
	Dependency dependencies[FLEXIBLE_ARRAY_MEMBER];
} Stored;

static bool available;

void
shared_cache_install(void)
{
	available = process_shared_preload_libraries_in_progress && settings.shared_cache_kb > 0;
	if (!available)
		return;
	shared_memory_request();
	commit_hook_install();

	/* A transaction may run DDL before it first calls us. */
	catalog_watch_start();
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

/* Says yes if it cannot tell. */
static bool
schema_has_objects(Oid schema)
{
	ScanKeyData keys[2];
	SysScanDesc scan;
	bool found;

	ScanKeyInit(&keys[0], Anum_pg_depend_refclassid, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(NamespaceRelationId));
	ScanKeyInit(&keys[1], Anum_pg_depend_refobjid, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(schema));
	scan = catalog_scan_begin(DependRelationId, DependReferenceIndexId, NULL, lengthof(keys), keys);
	if (scan == NULL)
		return true;
	found = systable_getnext(scan) != NULL;
	catalog_scan_end(scan);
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
		   !IsInParallelMode() && !commit_hook_will_flush_cache(cache_id(options)) &&
		   !has_temporary_objects();
}

/* Returns false if the versions do not account for all that the snapshot sees or misses. */
static bool
widen_snapshot(const SharedRequest *request, FullSnapshot *snapshot)
{
	if (request->snapshot->takenDuringRecovery || catalog_may_have_own_changes())
		return false;
	*snapshot = full_snapshot(request->snapshot, ReadNextFullTransactionId());
	return commit_hook_covers(snapshot);
}

/* Whether the call has worked throughout with the catalogs and mappers of the versions it read. */
static bool
definitions_are_current(const SharedRequest *request, const FullSnapshot *snapshot)
{
	return pending_invalidations_accept(snapshot) &&
		   request->catalog_version == catalog_version() &&
		   library_is_current(request->statement->library);
}

static inline Size
document_offset(int ndependencies)
{
	return offsetof(Stored, dependencies) + ndependencies * sizeof(Dependency);
}

static List *
list_relations(const Stored *stored, bool only_named)
{
	List *relations = NIL;

	for (int i = 0; i < stored->ndependencies; i++)
	{
		const Dependency *dependency = &stored->dependencies[i];

		if (dependency->tag.kind == VERSION_OF_RELATION && (dependency->is_named || !only_named))
			relations = lappend_oid(relations, dependency->tag.id);
	}
	return relations;
}

/*
 * A transaction must see its own writes, and others must not.  One that keeps its snapshot must
 * also keep TRUNCATE and rewrites away from the rows that it has read, since those ignore
 * snapshots.  Only the queries know which partitions to lock for that.
 */
static bool
suits_transaction(const Stored *stored)
{
	if (stored->has_unlocked_rows && IsolationUsesXactSnapshot())
		return false;
	return !TransactionIdIsValid(GetTopTransactionIdIfAny()) ||
		   written_tables_among(list_relations(stored, false)) == NIL;
}

static bool
still_holds(const Stored *stored, const CacheOptions *options, const FullSnapshot *snapshot)
{
	if (options->flush_interval > 0 &&
		TimestampDifferenceExceeds(stored->time, GetCurrentTimestamp(), options->flush_interval))
		return false;
	for (int i = 0; i < stored->ndependencies; i++)
		if (table_versions_get(stored->dependencies[i].tag, snapshot) !=
			stored->dependencies[i].version)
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

/* Waiting is left to the queries, which lock only what they need and in their own order. */
static bool
lock_at_once(List *tables)
{
	ListCell *cell;

	foreach(cell, tables)
		if (!try_lock_relation(lfirst_oid(cell)))
			return false;
	return true;
}

bool
shared_cache_find(const SharedRequest *request, MemoryContext memory, struct varlena **document)
{
	const Stored *stored;
	List *tables;
	FullSnapshot snapshot;

	if (!widen_snapshot(request, &snapshot) || (stored = entry_store_find(&request->key)) == NULL)
		return false;
	if (!suits_transaction(stored) || !still_holds(stored, request->statement->cache, &snapshot))
	{
		entry_store_release();
		return false;
	}
	tables = list_relations(stored, true);
	*document = copy_document(stored, memory);
	entry_store_release();

	if (lock_at_once(tables) && definitions_are_current(request, &snapshot))
		return true;
	if (*document != NULL)
		pfree(*document);
	return false;
}

static void
add_dependency(Stored *stored, VersionTag tag, bool is_named)
{
	stored->dependencies[stored->ndependencies++] = (Dependency){tag, is_named};
}

/* Whether one of the tables has rows of its own, and is not among those that a hit locks. */
static bool
has_unlocked_rows(const List *tables, const List *named)
{
	ListCell *cell;

	foreach(cell, tables)
		if (!oid_list_has(named, lfirst_oid(cell)) &&
			get_rel_relkind(lfirst_oid(cell)) != RELKIND_PARTITIONED_TABLE)
			return true;
	return false;
}

static List *
list_named(const SharedRequest *request, const List *tables)
{
	List *named = NIL;
	ListCell *cell;

	if (request->named_tables != NIL)
		return list_copy(request->named_tables);
	foreach(cell, tables)
		if (!get_rel_relispartition(lfirst_oid(cell)))
			named = lappend_oid(named, lfirst_oid(cell));
	return named;
}

static Stored *
list_dependencies(const SharedRequest *request, const List *tables)
{
	const VersionTag general[] = {
		{VERSION_OF_CATALOGS, InvalidOid},
		{VERSION_OF_CATALOGS, MyDatabaseId},
		{VERSION_OF_CACHE, MyDatabaseId, cache_id(request->statement->cache)},
		{VERSION_OF_ROLE, MyDatabaseId, GetUserId()}};
	List *named = oid_list_sort(list_named(request, tables));
	List *relations = oid_list_sort(list_concat_copy(tables, store_relations()));
	Stored *stored = palloc0(document_offset((int) lengthof(general) + list_length(relations)));
	ListCell *cell;

	stored->has_unlocked_rows = has_unlocked_rows(tables, named);
	foreach(cell, relations)
		add_dependency(stored, (VersionTag){VERSION_OF_RELATION, MyDatabaseId, lfirst_oid(cell)},
					   oid_list_has(named, lfirst_oid(cell)));
	for (int i = 0; i < lengthof(general); i++)
		add_dependency(stored, general[i], false);
	return stored;
}

static int64
max_tables(void)
{
	return Min(MAX_TABLES, table_versions_capacity() / VERSIONS_PER_ENTRY_DIVISOR);
}

static bool
read_versions(Stored *stored, const FullSnapshot *snapshot)
{
	for (int i = 0; i < stored->ndependencies; i++)
	{
		Dependency *dependency = &stored->dependencies[i];

		dependency->version = table_versions_get(dependency->tag, snapshot);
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
	FullSnapshot snapshot;
	Size offset;
	char *place;

	if (list_length(tables) > max_tables() || !widen_snapshot(request, &snapshot))
		return;
	stored = list_dependencies(request, tables);
	if (!suits_transaction(stored) || !read_versions(stored, &snapshot) ||
		!definitions_are_current(request, &snapshot))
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
		commit_hook_flush_cache(cache_id(options));
}

void
shared_cache_clear(void)
{
	if (available)
		table_versions_advance(superuser()
								   ? (VersionTag){VERSION_OF_CATALOGS, MyDatabaseId}
								   : (VersionTag){VERSION_OF_ROLE, MyDatabaseId, GetUserId()});
}
