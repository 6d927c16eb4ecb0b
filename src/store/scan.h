/*
 * scan.h
 *	  Reads the rows of one of the extension's tables.  Private to this folder.
 */
#ifndef PGBATIS_SCAN_H
#define PGBATIS_SCAN_H

#include "access/genam.h"

#include "store/relations.h"

typedef struct StoreScan
{
	StoreRelation table;
	SysScanDesc scan;
	StoreRow row; /* valid until the next one */
	uint64 stamp; /* of this version of the row: any write gives it another */
} StoreScan;

/* Scans the rows whose text column "column" equals "key", or all of them if that is NULL. */
extern void scan_begin(StoreScan *scan, StoreTable table, int column, const char *key);

/* Ends the scan when it returns false. */
extern bool scan_next(StoreScan *scan);

/* These raise an error for a null. */
extern Datum scan_datum(const StoreScan *scan, int column);
extern char *scan_text(const StoreScan *scan, int column);

#endif
