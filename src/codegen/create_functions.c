/*
 * create_functions.c
 *	  Creates, replaces and drops the functions, with the caller's rights.
 *
 * No table lists them: a function says in its body that it is ours, which a dump preserves.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/indexing.h"
#include "catalog/namespace.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "commands/comment.h"
#include "executor/spi.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/regproc.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#include "check/check_mappers.h"
#include "codegen/create_functions.h"
#include "codegen/function_body.h"

/* A function that is in the schema already. */
typedef struct Existing
{
	HeapTuple tuple;
	Form_pg_proc form;
	bool is_ours;
} Existing;

static void
run_sql(const char *sql)
{
	MemoryContext caller = CurrentMemoryContext;

	SPI_connect();
	SPI_execute(sql, false, 0);
	SPI_finish();
	MemoryContextSwitchTo(caller);
}

/* The lock makes two runs for one schema take turns, and hinders nothing else but dropping it. */
static Oid
open_schema(const char *name)
{
	Oid schema;

	if (!OidIsValid(get_namespace_oid(name, true)))
		run_sql(psprintf("CREATE SCHEMA %s", quote_identifier(name)));
	schema = LookupCreationNamespace(name);
	LockDatabaseObject(NamespaceRelationId, schema, 0, ShareUpdateExclusiveLock);
	return schema;
}

/* Returns NULL for null. */
static void *
attribute_of(HeapTuple function, AttrNumber attribute)
{
	bool isnull;
	Datum value = SysCacheGetAttr(PROCOID, function, attribute, &isnull);

	return isnull ? NULL : PG_DETOAST_DATUM_COPY(value);
}

static List *
read_functions(Oid schema, const char *namespace)
{
	Relation catalog = table_open(ProcedureRelationId, AccessShareLock);
	List *functions = NIL;
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple tuple;

	ScanKeyInit(&key, Anum_pg_proc_pronamespace, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(schema));
	scan = systable_beginscan(catalog, InvalidOid, false, NULL, 1, &key);
	while (HeapTupleIsValid(tuple = systable_getnext(scan)))
	{
		Existing *function = palloc(sizeof(Existing));
		const char *mark;

		function->tuple = heap_copytuple(tuple);
		function->form = (Form_pg_proc) GETSTRUCT(function->tuple);
		mark = wrapper_mark(namespace, NameStr(function->form->proname));
		function->is_ours = strncmp(text_to_cstring(attribute_of(tuple, Anum_pg_proc_prosrc)), mark,
									strlen(mark)) == 0;
		functions = lappend(functions, function);
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return functions;
}

/* An overload would do too, but PostgREST cannot choose between two with optional arguments. */
static const Existing *
find_predecessor(List *functions, const Signature *signature)
{
	const Existing *found = NULL;
	ListCell *cell;

	foreach(cell, functions)
	{
		const Existing *function = lfirst(cell);

		if (strcmp(NameStr(function->form->proname), signature->name) != 0)
			continue;
		if (!function->is_ours || found != NULL)
			ereport(ERROR, errcode(ERRCODE_DUPLICATE_FUNCTION),
					errmsg("function %s is in the way of statement \"%s\"",
						   format_procedure_qualified(function->form->oid),
						   signature->statement->id),
					errdetail("It was not made by create_functions for this namespace."),
					errhint("Rename or drop it, or choose another schema."));
		found = function;
	}
	return found;
}

/* Whether CREATE OR REPLACE can make the one into the other. */
static bool
has_signature(const Existing *function, const Signature *signature)
{
	Oid *types;
	char **names;
	char *modes;
	ListCell *cell;

	if (function->form->pronargs != list_length(signature->inputs) ||
		function->form->proretset != signature->returns_rows)
		return false;
	get_func_arg_info(function->tuple, &types, &names, &modes);
	foreach(cell, signature->inputs)
	{
		const Input *input = lfirst(cell);
		int i = foreach_current_index(cell);

		if (types[i] != input->type || names == NULL || strcmp(names[i], input->name) != 0)
			return false;
	}
	return true;
}

/* A function that is there keeps its narrower arguments, since other objects may depend on it. */
static void
widen_arguments(const Signature *signature, const Existing *old)
{
	ListCell *cell;

	foreach(cell, old != NULL && has_signature(old, signature) ? NIL : signature->inputs)
	{
		Input *input = lfirst(cell);

		if (OidIsValid(input->wider_type))
			input->type = input->wider_type;
	}
}

static void
drop_function(const Existing *function)
{
	run_sql(psprintf("DROP FUNCTION %s", format_procedure_qualified(function->form->oid)));
}

static HeapTuple
find_created(const Signature *signature, Oid schema)
{
	Oid types[FUNC_MAX_ARGS];
	HeapTuple tuple;
	ListCell *cell;

	foreach(cell, signature->inputs)
		types[foreach_current_index(cell)] = ((Input *) lfirst(cell))->type;
	tuple =
		SearchSysCacheCopy3(PROCNAMEARGSNSP, CStringGetDatum(signature->name),
							PointerGetDatum(buildoidvector(types, list_length(signature->inputs))),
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
	int nold = aclmembers(attribute_of(function, Anum_pg_proc_proacl), &old_roles);
	int nnew = aclmembers(grants, &new_roles);

	CatalogTupleUpdate(
		catalog, &function->t_self,
		heap_modify_tuple(function, RelationGetDescr(catalog), values, nulls, replaced));
	updateAclDependencies(ProcedureRelationId, form->oid, 0, form->proowner, nold, old_roles, nnew,
						  new_roles);
	table_close(catalog, RowExclusiveLock);
	CommandCounterIncrement();
}

static Oid
install(const Signature *signature, const Existing *old, const char *schema_name, Oid schema)
{
	bool remade = old != NULL && !has_signature(old, signature);
	const char *comment = old ? GetComment(old->form->oid, ProcedureRelationId, 0) : NULL;
	Acl *grants = remade ? attribute_of(old->tuple, Anum_pg_proc_proacl) : NULL;
	Oid function;

	if (remade)
		drop_function(old);
	run_sql(wrapper_definition(signature, schema_name));
	function = ((Form_pg_proc) GETSTRUCT(find_created(signature, schema)))->oid;
	if (comment == NULL)
		comment = psprintf("runs the mapped statement %s", signature->statement->id);
	CreateComments(function, ProcedureRelationId, 0, comment);
	CommandCounterIncrement();

	if (remade && old->form->proowner != GetUserId())
		run_sql(psprintf("ALTER FUNCTION %s OWNER TO %s", format_procedure_qualified(function),
						 quote_identifier(GetUserNameFromId(old->form->proowner, false))));
	if (remade)
		replace_grants(find_created(signature, schema), grants);
	return function;
}

static List *
synchronise(List *signatures, const char *namespace, const char *schema_name)
{
	Oid schema = open_schema(schema_name);
	List *functions = read_functions(schema, namespace);
	List *predecessors = NIL;
	List *created = NIL;
	ListCell *cell;
	ListCell *old;

	foreach(cell, signatures)
		predecessors = lappend(predecessors,
							   unconstify(Existing *, find_predecessor(functions, lfirst(cell))));
	foreach(cell, functions)
		if (((Existing *) lfirst(cell))->is_ours && !list_member_ptr(predecessors, lfirst(cell)))
			drop_function(lfirst(cell));
	forboth(cell, signatures, old, predecessors)
	{
		widen_arguments(lfirst(cell), lfirst(old));
		created = lappend_oid(created, install(lfirst(cell), lfirst(old), schema_name, schema));
	}
	return created;
}

/* A namespace whose last mapper has been dropped still has functions to remove. */
static bool
has_leftovers(const char *namespace, const char *schema_name)
{
	Oid schema = get_namespace_oid(schema_name, true);
	ListCell *cell;

	foreach(cell, OidIsValid(schema) ? read_functions(schema, namespace) : NIL)
		if (((Existing *) lfirst(cell))->is_ours)
			return true;
	return false;
}

List *
functions_create(Library *library, const char *namespace, const char *schema)
{
	List *signatures;
	int level;

	PreventCommandIfReadOnly("create_functions()");
	if (*schema == '\0' || strlen(schema) >= NAMEDATALEN)
		ereport(ERROR, errcode(*schema ? ERRCODE_NAME_TOO_LONG : ERRCODE_INVALID_SCHEMA_NAME),
				errmsg("schema name \"%s\" is %s", schema, *schema ? "too long" : "empty"));
	if (library_files(library, namespace) == NIL && !has_leftovers(namespace, schema))
		check_require_namespace(namespace);

	level = check_begin_quiet();
	signatures = signatures_of(library, namespace);
	check_end_quiet(level);
	return synchronise(signatures, namespace, schema);
}
