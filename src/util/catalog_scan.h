/*
 * catalog_scan.h
 *	  Reads system catalogs for work that the user has not asked for.
 *
 * Such work must not wait for a lock, nor fail because the lock table is full.  It also goes around
 * the catalog caches, which would keep an entry for every dropped object that it asks about.
 */
#ifndef PGBATIS_CATALOG_SCAN_H
#define PGBATIS_CATALOG_SCAN_H

#include "access/genam.h"
#include "access/htup.h"

/* Takes ACCESS SHARE on a relation of this database, if that needs no wait and there is room. */
extern bool try_lock_relation(Oid relation);

/* Returns NULL if the locks cannot be had.  A NULL snapshot stands for the latest state. */
extern SysScanDesc catalog_scan_begin(Oid catalog, Oid index, Snapshot snapshot, int nkeys,
									  ScanKey keys);
extern void catalog_scan_end(SysScanDesc scan);

/*
 * Sets *row to a palloc'd copy of the row of pg_class or pg_type that has this OID, or to NULL if
 * there is none.  Returns false if the locks cannot be had.
 */
extern bool catalog_scan_row(Oid catalog, Oid oid, HeapTuple *row);

/*
 * Likewise sets *schema from any version of that row, or to InvalidOid.  One that this transaction
 * has deleted is still there.  All versions agree on whether the schema is a temporary one.
 */
extern bool catalog_scan_schema(Oid catalog, Oid oid, Oid *schema);

/*
 * The OID behind the hash in an invalidation message, for a system cache whose key is one OID.
 * Returns InvalidOid if it cannot be told.
 */
extern Oid catalog_oid_of_hash(int cache, uint32 hash);

#endif
