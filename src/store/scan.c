/*
 * scan.c
 *	  Reads the extension's tables as the server reads its catalogs.
 *
 * A scan has the newest snapshot and ignores the caller's rights, row security and search_path.
 * So every caller runs the same mappers, and an old snapshot cannot keep an old one alive.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_collation_d.h"
#include "catalog/pg_opfamily_d.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"

#include "store/privileges.h"
#include "store/scan.h"

/* systable_beginscan takes any index for a complete btree that is ordered as its key is. */
static bool
index_finds_text(Relation index, AttrNumber attnum)
{
	return index->rd_index->indisvalid && index->rd_index->indkey.values[0] == attnum &&
		   index->rd_opfamily[0] == TEXT_BTREE_FAM_OID &&
		   index->rd_indcollation[0] == C_COLLATION_OID &&
		   heap_attisnull(index->rd_indextuple, Anum_pg_index_indpred, NULL);
}

/* InvalidOid if there is none.  The owner may have replaced ours, so its name says nothing. */
static Oid
find_index(Relation relation, AttrNumber attnum)
{
	List *indexes = RelationGetIndexList(relation);
	Oid found = InvalidOid;

	for (int i = 0; i < list_length(indexes) && !OidIsValid(found); i++)
	{
		Relation index = index_open(list_nth_oid(indexes, i), AccessShareLock);

		if (index_finds_text(index, attnum))
			found = RelationGetRelid(index);
		index_close(index, AccessShareLock);
	}
	list_free(indexes);
	return found;
}

void
scan_begin(StoreScan *scan, StoreTable table, int column, const char *key)
{
	Oid index = InvalidOid;
	ScanKeyData scan_key;

	scan->table = relations_open(table, AccessShareLock);
	privileges_refuse_unchecked_rows(scan->table.relation);
	if (key != NULL)
	{
		index = find_index(scan->table.relation, scan->table.attnums[column]);
		ScanKeyInit(&scan_key, scan->table.attnums[column], BTEqualStrategyNumber, F_TEXTEQ,
					CStringGetTextDatum(key));
	}
	scan->scan = systable_beginscan(scan->table.relation, index, OidIsValid(index), NULL,
									key != NULL, &scan_key);
}

bool
scan_next(StoreScan *scan)
{
	const StoreRelation *table = &scan->table;
	HeapTuple tuple;

	CHECK_FOR_INTERRUPTS();
	tuple = systable_getnext(scan->scan);
	if (tuple == NULL)
	{
		systable_endscan(scan->scan);
		table_close(table->relation, AccessShareLock);
		return false;
	}
	for (int i = 0; i < table->definition->ncolumns; i++)
		scan->row.values[i] = heap_getattr(tuple, table->attnums[i],
										   RelationGetDescr(table->relation), &scan->row.nulls[i]);
	scan->stamp = hash_bytes_extended((unsigned char *) &tuple->t_self, sizeof(ItemPointerData),
									  HeapTupleHeaderGetRawXmin(tuple->t_data));
	return true;
}

Datum
scan_datum(const StoreScan *scan, int column)
{
	const TableDefinition *definition = scan->table.definition;

	if (scan->row.nulls[column])
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("table pgbatis.%s has a null in column \"%s\"", definition->name,
					   definition->columns[column].name),
				errhint("Delete the row, or give it a value."));
	return scan->row.values[column];
}

char *
scan_text(const StoreScan *scan, int column)
{
	return TextDatumGetCString(scan_datum(scan, column));
}
