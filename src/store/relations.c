/*
 * relations.c
 *	  Finds and opens the extension's tables, and checks that they still have our columns.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/tableam.h"
#include "catalog/namespace.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_type_d.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "store/relations.h"

#define FIRST_RELEASE "0.1.0"

static const TableDefinition definitions[] = {
	[STORE_MAPPERS] = {.name = "mappers",
					   .nkeys = 1,
					   .ncolumns = 5,
					   .columns = {{"name", TEXTOID},
								   {"namespace", TEXTOID},
								   {"raw_substitution", BOOLOID},
								   {"statement_ids", TEXTARRAYOID},
								   {"source", TEXTOID}}},
	[STORE_CONFIG] = {.name = "config", .ncolumns = 1, .columns = {{"source", TEXTOID}}},
	[STORE_REGISTRATIONS] = {.name = "registrations",
							 .nkeys = 3,
							 .ncolumns = 5,
							 .columns = {{"name", TEXTOID},
										 {"kind", TEXTOID},
										 {"nargs", INT4OID},
										 {"function", TEXTOID},
										 {"from_sql", TEXTOID}}},
	[STORE_OPTIONS] = {.name = "option_values",
					   .nkeys = 2,
					   .ncolumns = 3,
					   .columns = {{"name", TEXTOID}, {"statements", TEXTOID}, {"value", TEXTOID}}},
	[STORE_TYPES] = {.name = "types",
					 .nkeys = 1,
					 .ncolumns = 2,
					 .columns = {{"name", TEXTOID}, {"source", JSONBOID}}},
	[STORE_INTERCEPTORS] = {.name = "interceptor_functions",
							.nkeys = 1,
							.ncolumns = 4,
							.columns = {{"name", TEXTOID},
										{"point", TEXTOID},
										{"function", TEXTOID},
										{"statements", TEXTOID}}},
};

static Oid last_opened[STORE_TABLES];

bool
relations_are_first_release(void)
{
	Relation catalog = table_open(ExtensionRelationId, AccessShareLock);
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple tuple;
	bool result = false;

	ScanKeyInit(&key, Anum_pg_extension_extname, BTEqualStrategyNumber, F_NAMEEQ,
				CStringGetDatum("pgbatis"));
	scan = systable_beginscan(catalog, ExtensionNameIndexId, true, NULL, 1, &key);
	tuple = systable_getnext(scan);
	if (tuple != NULL)
	{
		bool isnull;
		Datum version =
			heap_getattr(tuple, Anum_pg_extension_extversion, RelationGetDescr(catalog), &isnull);

		result = !isnull && strcmp(TextDatumGetCString(version), FIRST_RELEASE) == 0;
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return result;
}

/* The version decides, so that a table that is lost is noticed, and a look-alike is not read. */
bool
relations_include(StoreTable table)
{
	return table < STORE_OPTIONS || !relations_are_first_release();
}

Oid
relations_oid(StoreTable table)
{
	return get_relname_relid(definitions[table].name, get_namespace_oid(STORE_SCHEMA, true));
}

static __attribute__((noreturn)) void
refuse_table(const TableDefinition *definition, const char *detail)
{
	ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			errmsg("table pgbatis.%s is missing or has been altered", definition->name),
			detail ? errdetail("%s", detail) : 0);
}

static AttrNumber
find_column(const StoreRelation *table, const ColumnDefinition *column)
{
	TupleDesc descriptor = RelationGetDescr(table->relation);

	for (int i = 0; i < descriptor->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(descriptor, i);

		if (strcmp(NameStr(attribute->attname), column->name) == 0 &&
			attribute->atttypid == column->type && !attribute->attgenerated)
			return attribute->attnum;
	}
	refuse_table(table->definition, psprintf("It must have a plain column \"%s\" of type %s.",
											 column->name, format_type_be(column->type)));
}

StoreRelation
relations_open(StoreTable table, LOCKMODE lock)
{
	Oid relid = relations_oid(table);
	StoreRelation result = {&definitions[table]};

	if (get_rel_relkind(relid) == RELKIND_RELATION)
		result.relation = try_table_open(relid, lock);
	if (result.relation == NULL)
		refuse_table(result.definition, NULL);
	if (result.relation->rd_tableam != GetHeapamTableAmRoutine())
		refuse_table(result.definition, "Its access method must be heap.");
	for (int i = 0; i < result.definition->ncolumns; i++)
		result.attnums[i] = find_column(&result, &result.definition->columns[i]);
	last_opened[table] = relid;
	return result;
}

bool
relations_were_opened(Oid relid)
{
	for (int i = 0; i < STORE_TABLES; i++)
		if (last_opened[i] == relid)
			return true;
	return false;
}

void
row_set_text(StoreRow *row, int column, const char *text)
{
	row->nulls[column] = text == NULL;
	if (text != NULL)
		row->values[column] = CStringGetTextDatum(text);
}
