/*
 * retired_names.c
 *	  Keeps a namespace's retired names as the default of a domain in the schema:
 *
 *	  CREATE DOMAIN api.pgbatis_retired_1f0c3b9a AS jsonb DEFAULT '{"find_by_id": "blog"}'
 *
 * That goes wherever the schema does, in any dump, and no client takes it for part of the API.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/primnodes.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "codegen/ddl.h"
#include "codegen/retired_names.h"
#include "codegen/sql_name.h"
#include "value/value.h"

#define DOMAIN_STEM "pgbatis_retired"

/* Anyone may make a domain of such a name, so whatever is not an object counts as empty. */
static Value *
read_default(Oid domain)
{
	const Const *constant = (const Const *) get_typdefault(domain);
	Value *names;

	if (constant == NULL || !IsA(constant, Const) || constant->consttype != JSONBOID ||
		constant->constisnull)
		return value_map();
	names = value_from_jsonb(DatumGetJsonbP(constant->constvalue));
	return names->kind == VALUE_MAP ? names : value_map();
}

static void
add_names(Table *table, const Value *names)
{
	for (int i = 0; i < names->map.count; i++)
	{
		const char *name = value_to_cstring(names->map.entries[i].key);
		Value *namespace = value_map_get(names, name, (int) strlen(name));

		if (namespace->kind == VALUE_STRING)
			table_put_name(table, name, value_to_cstring(namespace));
	}
}

Table *
retired_names_in(Oid schema)
{
	Table *table = table_new(CurrentMemoryContext);
	Relation catalog = table_open(TypeRelationId, AccessShareLock);
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple tuple;

	ScanKeyInit(&key, Anum_pg_type_typnamespace, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(schema));
	scan = systable_beginscan(catalog, InvalidOid, false, NULL, 1, &key);
	while (HeapTupleIsValid(tuple = systable_getnext(scan)))
	{
		Form_pg_type form = (Form_pg_type) GETSTRUCT(tuple);

		CHECK_FOR_INTERRUPTS();
		if (form->typtype == TYPTYPE_DOMAIN &&
			strncmp(NameStr(form->typname), DOMAIN_STEM, strlen(DOMAIN_STEM)) == 0)
			add_names(table, read_default(form->oid));
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return table;
}

const char *
retired_names_domain(Oid schema, const char *namespace)
{
	return quote_qualified_identifier(get_namespace_name(schema),
									  sql_name_hashed(DOMAIN_STEM, namespace));
}

void
retired_names_add(Oid schema, const char *namespace, const char *name)
{
	Oid domain = GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid,
								 CStringGetDatum(sql_name_hashed(DOMAIN_STEM, namespace)),
								 ObjectIdGetDatum(schema));
	Value *names = OidIsValid(domain) ? read_default(domain) : value_map();
	Jsonb *jsonb;

	value_map_put(names, name, (int) strlen(name), value_cstring(namespace));
	jsonb = value_to_jsonb(names);
	ddl_run(psprintf(OidIsValid(domain) ? "ALTER DOMAIN %s SET DEFAULT %s"
										: "CREATE DOMAIN %s AS pg_catalog.jsonb DEFAULT %s",
					 retired_names_domain(schema, namespace),
					 quote_literal_cstr(JsonbToCString(NULL, &jsonb->root, (int) VARSIZE(jsonb)))));
}
