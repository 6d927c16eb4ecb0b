/*
 * ddl.c
 *	  Runs the commands that change a generated schema.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/indexing.h"
#include "catalog/namespace.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/comment.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/regproc.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#include "codegen/ddl.h"

void
ddl_run(const char *sql)
{
	MemoryContext caller = CurrentMemoryContext;

	SPI_connect();
	SPI_execute(sql, false, 0);
	SPI_finish();
	MemoryContextSwitchTo(caller);
}

void
ddl_check_target(Generator generator, const char *schema)
{
	PreventCommandIfReadOnly(psprintf("%s()", generator_name(generator)));
	if (*schema == '\0' || strlen(schema) >= NAMEDATALEN)
		ereport(ERROR, errcode(*schema ? ERRCODE_NAME_TOO_LONG : ERRCODE_INVALID_SCHEMA_NAME),
				errmsg("schema name \"%s\" is %s", schema, *schema ? "too long" : "empty"));
}

/* The lock hinders nothing else but dropping the schema. */
Oid
ddl_open_schema(const char *name)
{
	Oid schema;

	if (!OidIsValid(get_namespace_oid(name, true)))
		ddl_run(psprintf("CREATE SCHEMA %s", quote_identifier(name)));
	schema = LookupCreationNamespace(name);
	LockDatabaseObject(NamespaceRelationId, schema, 0, ShareUpdateExclusiveLock);
	return schema;
}

/* Returns NULL for the default. */
static Acl *
grants_of(Oid function)
{
	HeapTuple tuple = SearchSysCacheCopy1(PROCOID, ObjectIdGetDatum(function));
	bool isnull = true;
	Datum grants =
		tuple ? SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_proacl, &isnull) : (Datum) 0;

	return isnull ? NULL : DatumGetAclPCopy(grants);
}

/* format_procedure_qualified gives a number for a function that has been dropped meanwhile. */
void
ddl_drop_function(const StoredFunction *function)
{
	if (SearchSysCacheExists1(PROCOID, ObjectIdGetDatum(function->oid)))
		ddl_run(psprintf("DROP FUNCTION %s", format_procedure_qualified(function->oid)));
}

static HeapTuple
find_created(const Signature *signature, Oid schema)
{
	Oid types[FUNC_MAX_ARGS];
	int count = 0;
	HeapTuple tuple;
	ListCell *cell;

	foreach(cell, signature->inputs)
		types[count++] = ((Input *) lfirst(cell))->type;
	for (int i = 0; signature->is_paged && i < 2; i++)
		types[count++] = INT8OID;
	tuple = SearchSysCacheCopy3(PROCNAMEARGSNSP, CStringGetDatum(signature->name),
								PointerGetDatum(buildoidvector(types, count)),
								ObjectIdGetDatum(schema));
	if (!HeapTupleIsValid(tuple))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
				errmsg("function \"%s\" was dropped as soon as it was created", signature->name));
	return tuple;
}

/* GRANT could not say who granted what, so the list is copied whole.  NULL is the default. */
static void
replace_grants(HeapTuple function, Acl *grants)
{
	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(function);
	Relation catalog = table_open(ProcedureRelationId, RowExclusiveLock);
	Datum values[Natts_pg_proc] = {[Anum_pg_proc_proacl - 1] = PointerGetDatum(grants)};
	bool nulls[Natts_pg_proc] = {[Anum_pg_proc_proacl - 1] = grants == NULL};
	bool replaced[Natts_pg_proc] = {[Anum_pg_proc_proacl - 1] = true};
	Oid *old_roles;
	Oid *new_roles;
	int nold = aclmembers(grants_of(form->oid), &old_roles);
	int nnew = aclmembers(grants, &new_roles);

	CatalogTupleUpdate(
		catalog, &function->t_self,
		heap_modify_tuple(function, RelationGetDescr(catalog), values, nulls, replaced));
	updateAclDependencies(ProcedureRelationId, form->oid, 0, form->proowner, nold, old_roles, nnew,
						  new_roles);
	table_close(catalog, RowExclusiveLock);
	CommandCounterIncrement();
}

Oid
ddl_install_function(const Signature *signature, const StatementSummary *summary,
					 const StoredFunction *old, Oid schema)
{
	bool takes_place = old != NULL && strcmp(old->signature.name, signature->name) == 0;
	bool is_remade = old != NULL && !(takes_place && old->statement != NULL &&
									  signature_replaces(signature, &old->signature));
	const char *comment = old ? GetComment(old->oid, ProcedureRelationId, 0) : NULL;
	Acl *grants = is_remade ? grants_of(old->oid) : NULL;
	Oid function;

	if (is_remade && takes_place)
		ddl_drop_function(old);
	ddl_run(function_definition(signature, summary, get_namespace_name(schema)));
	function = ((Form_pg_proc) GETSTRUCT(find_created(signature, schema)))->oid;
	if (comment == NULL)
		comment = psprintf("runs the mapped statement %s", summary->statement->id);
	CreateComments(function, ProcedureRelationId, 0, comment);
	CommandCounterIncrement();

	if (is_remade && old->owner != GetUserId())
		ddl_run(psprintf("ALTER FUNCTION %s OWNER TO %s", format_procedure_qualified(function),
						 quote_identifier(GetUserNameFromId(old->owner, false))));
	if (is_remade)
		replace_grants(find_created(signature, schema), grants);
	return function;
}
