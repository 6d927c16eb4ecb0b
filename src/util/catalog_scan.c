/*
 * catalog_scan.c
 *	  Scans catalogs under locks that are taken only if they are to be had.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/relscan.h"
#include "access/table.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "compat.h"
#include "util/catalog_scan.h"

bool
try_lock_relation(Oid relation)
{
	LOCKTAG tag;

	/* The server's conditional lock raises an error if the lock table is full. */
	SET_LOCKTAG_RELATION(tag, MyDatabaseId, relation);
	if (try_lock(&tag, AccessShareLock) == LOCKACQUIRE_NOT_AVAIL)
		return false;

	/* Taking it again needs no room, and takes in the invalidation messages that are due. */
	LockRelationOid(relation, AccessShareLock);
	UnlockRelationOid(relation, AccessShareLock);
	return true;
}

SysScanDesc
catalog_scan_begin(Oid catalog, Oid index, Snapshot snapshot, int nkeys, ScanKey keys)
{
	SysScanDesc scan;

	if (!try_lock_relation(catalog))
		return NULL;
	if (!try_lock_relation(index))
	{
		UnlockRelationOid(catalog, AccessShareLock);
		return NULL;
	}

	/* The scan takes a hold of its own on the index. */
	scan = systable_beginscan(table_open(catalog, NoLock), index, true, snapshot, nkeys, keys);
	UnlockRelationOid(index, AccessShareLock);
	return scan;
}

void
catalog_scan_end(SysScanDesc scan)
{
	Relation catalog = scan->heap_rel;

	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
}

static bool
scan_row(Oid catalog, Oid oid, Snapshot snapshot, HeapTuple *row)
{
	bool is_type = catalog == TypeRelationId;
	ScanKeyData key;
	SysScanDesc scan;

	Assert(is_type || catalog == RelationRelationId);
	ScanKeyInit(&key, is_type ? Anum_pg_type_oid : Anum_pg_class_oid, BTEqualStrategyNumber,
				F_OIDEQ, ObjectIdGetDatum(oid));
	scan =
		catalog_scan_begin(catalog, is_type ? TypeOidIndexId : ClassOidIndexId, snapshot, 1, &key);
	if (scan == NULL)
		return false;
	*row = heap_copytuple(systable_getnext(scan));
	catalog_scan_end(scan);
	return true;
}

bool
catalog_scan_row(Oid catalog, Oid oid, HeapTuple *row)
{
	return scan_row(catalog, oid, NULL, row);
}

bool
catalog_scan_schema(Oid catalog, Oid oid, Oid *schema)
{
	HeapTuple row;

	if (!scan_row(catalog, oid, SnapshotAny, &row))
		return false;
	if (row == NULL)
		*schema = InvalidOid;
	else if (catalog == TypeRelationId)
		*schema = ((Form_pg_type) GETSTRUCT(row))->typnamespace;
	else
		*schema = ((Form_pg_class) GETSTRUCT(row))->relnamespace;
	return true;
}

/*
 * The caches hash an OID with murmurhash32, each step of which can be undone; the factors are the
 * inverses of its own.  That is no promise of the server's, so it is asked to confirm the answer.
 */
Oid
catalog_oid_of_hash(int cache, uint32 hash)
{
	uint32 oid = hash;

	oid ^= oid >> 16;
	oid *= 0x7ed1b41d;
	oid ^= (oid >> 13) ^ (oid >> 26);
	oid *= 0xa5cb9243;
	oid ^= oid >> 16;
	return GetSysCacheHashValue1(cache, ObjectIdGetDatum(oid)) == hash ? oid : InvalidOid;
}
