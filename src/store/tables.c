/*
 * tables.c
 *	  Reads and writes the extension's tables.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/indexing.h"
#include "catalog/namespace.h"
#include "catalog/pg_type_d.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "tcop/utility.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "store/tables.h"

#define MAX_COLUMNS 5

typedef enum StoreTable
{
	MAPPERS,
	CONFIG,
	REGISTRATIONS,
	STORE_TABLES
} StoreTable;

/* Positions of columns, from 0. */
enum
{
	MAPPER_NAME,
	MAPPER_NAMESPACE,
	MAPPER_RAW,
	MAPPER_IDS,
	MAPPER_SOURCE
};

enum
{
	REGISTRATION_NAME,
	REGISTRATION_KIND,
	REGISTRATION_NARGS,
	REGISTRATION_FUNCTION,
	REGISTRATION_FROM_SQL
};

static const struct
{
	const char *name;
	Oid types[MAX_COLUMNS];
} tables[] = {
	[MAPPERS] = {"mappers", {TEXTOID, TEXTOID, BOOLOID, TEXTARRAYOID, TEXTOID}},
	[CONFIG] = {"config", {TEXTOID}},
	[REGISTRATIONS] = {"registrations", {TEXTOID, TEXTOID, INT4OID, TEXTOID, TEXTOID}},
};

static const char *const registration_kinds[] = {
	[REGISTRATION_STATIC] = "static", [REGISTRATION_TYPE_HANDLER] = "type handler"};

/* As last opened. */
static Oid table_oids[STORE_TABLES];

typedef struct StoreScan
{
	Relation relation;
	SysScanDesc scan;
	HeapTuple tuple;
	Datum values[MAX_COLUMNS];
	bool nulls[MAX_COLUMNS];
} StoreScan;

bool
store_uses_relation(Oid relid)
{
	for (int i = 0; i < STORE_TABLES; i++)
		if (table_oids[i] == relid)
			return true;
	return !OidIsValid(relid);
}

static Oid
find_relation(const char *name)
{
	return get_relname_relid(name, get_namespace_oid("pgbatis", true));
}

List *
store_relations(void)
{
	List *relations = NIL;

	for (int i = 0; i < STORE_TABLES; i++)
		relations = lappend_oid(relations, find_relation(tables[i].name));
	return relations;
}

static bool
has_expected_columns(Relation relation, StoreTable table)
{
	TupleDesc descriptor = RelationGetDescr(relation);

	if (relation->rd_rel->relkind != RELKIND_RELATION || descriptor->natts > MAX_COLUMNS)
		return false;
	for (int i = 0; i < MAX_COLUMNS; i++)
		if ((i < descriptor->natts ? TupleDescAttr(descriptor, i)->atttypid : InvalidOid) !=
			tables[table].types[i])
			return false;
	return true;
}

static Relation
open_table(StoreTable table, LOCKMODE lock)
{
	Oid relid = find_relation(tables[table].name);
	Relation relation = OidIsValid(relid) ? try_table_open(relid, lock) : NULL;

	if (relation == NULL || !has_expected_columns(relation, table))
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("table pgbatis.%s is missing or has been altered", tables[table].name));
	table_oids[table] = relid;
	return relation;
}

/* Scans the rows whose text column "column" equals "key", or all of them if it is NULL. */
static void
scan_begin(StoreScan *scan, StoreTable table, const char *index, int column, const char *key)
{
	Oid index_oid = index ? find_relation(index) : InvalidOid;
	ScanKeyData scan_key;

	scan->relation = open_table(table, AccessShareLock);
	if (key != NULL)
		ScanKeyInit(&scan_key, (AttrNumber) (column + 1), BTEqualStrategyNumber, F_TEXTEQ,
					CStringGetTextDatum(key));
	scan->scan = systable_beginscan(scan->relation, index_oid, OidIsValid(index_oid), NULL,
									key != NULL, &scan_key);
}

/* Ends the scan when it returns false. */
static bool
scan_next(StoreScan *scan)
{
	CHECK_FOR_INTERRUPTS();
	scan->tuple = systable_getnext(scan->scan);
	if (scan->tuple == NULL)
	{
		systable_endscan(scan->scan);
		table_close(scan->relation, AccessShareLock);
		return false;
	}
	heap_deform_tuple(scan->tuple, RelationGetDescr(scan->relation), scan->values, scan->nulls);
	return true;
}

static char *
scan_text(const StoreScan *scan, int column)
{
	return scan->nulls[column] ? NULL : TextDatumGetCString(scan->values[column]);
}

static List *
array_to_names(Datum array)
{
	ArrayIterator iterator = array_create_iterator(DatumGetArrayTypeP(array), 0, NULL);
	List *names = NIL;
	Datum name;
	bool isnull;

	while (array_iterate(iterator, &name, &isnull))
		if (!isnull)
			names = lappend(names, TextDatumGetCString(name));
	array_free_iterator(iterator);
	return names;
}

static Datum
names_to_array(List *names)
{
	Datum *items = palloc(list_length(names) * sizeof(Datum));
	ListCell *cell;

	foreach(cell, names)
		items[foreach_current_index(cell)] = CStringGetTextDatum(lfirst(cell));
	return PointerGetDatum(
		construct_array(items, list_length(names), TEXTOID, -1, false, TYPALIGN_INT));
}

static int
compare_mapper_names(const ListCell *a, const ListCell *b)
{
	return strcmp(((StoredMapper *) lfirst(a))->name, ((StoredMapper *) lfirst(b))->name);
}

/* In the order of their names, so that nothing depends on the order of loading. */
static List *
read_mappers(const char *namespace)
{
	StoreScan scan;
	List *mappers = NIL;

	scan_begin(&scan, MAPPERS, namespace ? "mappers_namespace_idx" : NULL, MAPPER_NAMESPACE,
			   namespace);
	while (scan_next(&scan))
	{
		StoredMapper *mapper = palloc0(sizeof(StoredMapper));

		mapper->name = scan_text(&scan, MAPPER_NAME);
		mapper->namespace = scan_text(&scan, MAPPER_NAMESPACE);
		mapper->raw_substitution = DatumGetBool(scan.values[MAPPER_RAW]);
		if (namespace != NULL)
			mapper->source = scan_text(&scan, MAPPER_SOURCE);
		else
			mapper->statement_ids = array_to_names(scan.values[MAPPER_IDS]);
		mappers = lappend(mappers, mapper);
	}
	list_sort(mappers, compare_mapper_names);
	return mappers;
}

List *
store_mappers_in(const char *namespace)
{
	return read_mappers(namespace);
}

List *
store_index(void)
{
	return read_mappers(NULL);
}

char *
store_config(void)
{
	StoreScan scan;
	char *source = NULL;

	scan_begin(&scan, CONFIG, NULL, 0, NULL);
	while (scan_next(&scan))
		source = scan_text(&scan, 0);
	return source;
}

uint64
store_stamp(const char *namespace)
{
	StoreScan scan;
	uint64 stamp = 0;

	if (namespace != NULL)
		scan_begin(&scan, MAPPERS, "mappers_namespace_idx", MAPPER_NAMESPACE, namespace);
	else
		scan_begin(&scan, CONFIG, NULL, 0, NULL);
	while (scan_next(&scan))
		stamp += hash_bytes_extended((unsigned char *) &scan.tuple->t_self, sizeof(ItemPointerData),
									 HeapTupleHeaderGetRawXmin(scan.tuple->t_data));
	return stamp;
}

static RegistrationKind
scan_registration_kind(const StoreScan *scan)
{
	return strcmp(scan_text(scan, REGISTRATION_KIND), registration_kinds[REGISTRATION_STATIC]) == 0
			   ? REGISTRATION_STATIC
			   : REGISTRATION_TYPE_HANDLER;
}

List *
store_registrations(void)
{
	StoreScan scan;
	List *registrations = NIL;

	scan_begin(&scan, REGISTRATIONS, NULL, 0, NULL);
	while (scan_next(&scan))
	{
		StoredRegistration *registration = palloc(sizeof(StoredRegistration));

		registration->kind = scan_registration_kind(&scan);
		registration->name = scan_text(&scan, REGISTRATION_NAME);
		registration->nargs = DatumGetInt32(scan.values[REGISTRATION_NARGS]);
		registration->functions[0] = scan_text(&scan, REGISTRATION_FUNCTION);
		registration->functions[1] = scan_text(&scan, REGISTRATION_FROM_SQL);
		registrations = lappend(registrations, registration);
	}
	return registrations;
}

void
store_begin_change(const char *what)
{
	PreventCommandIfReadOnly(what);
	PreventCommandIfParallelMode(what);

	/* This lock keeps out all other writers, those that use plain SQL too, and no reader. */
	for (StoreTable table = 0; table < STORE_TABLES; table++)
		table_close(open_table(table, ShareRowExclusiveLock), NoLock);
}

/* Makes a change visible to us now, and to other connections when it commits. */
static void
finish_change(StoreTable table)
{
	Relation relation = open_table(table, RowExclusiveLock);

	CacheInvalidateRelcache(relation);
	table_close(relation, NoLock);
	CommandCounterIncrement();
}

static void
delete_current(const StoreScan *scan)
{
	LockRelation(scan->relation, RowExclusiveLock);
	CatalogTupleDelete(scan->relation, &scan->tuple->t_self);
}

/* A zero Datum in a text column stands for NULL. */
static void
insert_row(StoreTable table, Datum *values)
{
	Relation relation = open_table(table, RowExclusiveLock);
	bool nulls[MAX_COLUMNS];

	for (int i = 0; i < MAX_COLUMNS; i++)
		nulls[i] = tables[table].types[i] == TEXTOID && values[i] == (Datum) 0;
	CatalogTupleInsert(relation, heap_form_tuple(RelationGetDescr(relation), values, nulls));
	table_close(relation, NoLock);
	finish_change(table);
}

static Datum
optional_text(const char *string)
{
	return string ? CStringGetTextDatum(string) : (Datum) 0;
}

bool
store_delete_mapper(const char *name)
{
	StoreScan scan;
	bool found = false;

	scan_begin(&scan, MAPPERS, "mappers_pkey", MAPPER_NAME, name);
	for (; scan_next(&scan); found = true)
		delete_current(&scan);
	if (found)
		finish_change(MAPPERS);
	return found;
}

void
store_put_mapper(const StoredMapper *mapper)
{
	Datum values[MAX_COLUMNS] = {
		[MAPPER_NAME] = CStringGetTextDatum(mapper->name),
		[MAPPER_NAMESPACE] = CStringGetTextDatum(mapper->namespace),
		[MAPPER_RAW] = BoolGetDatum(mapper->raw_substitution),
		[MAPPER_IDS] = names_to_array(mapper->statement_ids),
		[MAPPER_SOURCE] = CStringGetTextDatum(mapper->source),
	};

	store_delete_mapper(mapper->name);
	insert_row(MAPPERS, values);
}

void
store_put_config(const char *source)
{
	Datum values[MAX_COLUMNS] = {CStringGetTextDatum(source)};
	StoreScan scan;

	scan_begin(&scan, CONFIG, NULL, 0, NULL);
	while (scan_next(&scan))
		delete_current(&scan);
	insert_row(CONFIG, values);
}

/* A negative "nargs" matches any number. */
static bool
delete_registrations(RegistrationKind kind, const char *name, int nargs)
{
	StoreScan scan;
	bool found = false;

	scan_begin(&scan, REGISTRATIONS, "registrations_pkey", REGISTRATION_NAME, name);
	while (scan_next(&scan))
		if (scan_registration_kind(&scan) == kind &&
			(nargs < 0 || nargs == DatumGetInt32(scan.values[REGISTRATION_NARGS])))
		{
			delete_current(&scan);
			found = true;
		}
	if (found)
		finish_change(REGISTRATIONS);
	return found;
}

bool
store_delete_registrations(RegistrationKind kind, const char *name)
{
	return delete_registrations(kind, name, -1);
}

void
store_put_registration(const StoredRegistration *registration)
{
	Datum values[MAX_COLUMNS] = {
		[REGISTRATION_NAME] = CStringGetTextDatum(registration->name),
		[REGISTRATION_KIND] = CStringGetTextDatum(registration_kinds[registration->kind]),
		[REGISTRATION_NARGS] = Int32GetDatum(registration->nargs),
		[REGISTRATION_FUNCTION] = optional_text(registration->functions[0]),
		[REGISTRATION_FROM_SQL] = optional_text(registration->functions[1]),
	};

	delete_registrations(registration->kind, registration->name, registration->nargs);
	insert_row(REGISTRATIONS, values);
}
