/*
 * result_types.c
 *	  Brings the types of a schema in line with a CompositePlan.
 *
 * A type is altered in place, so that what depends on it stays.  New attributes go at its end.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "commands/comment.h"
#include "commands/tablecmds.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/json.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
#include "utils/typcache.h"

#include "check/check_mappers.h"
#include "codegen/composite_plan.h"
#include "codegen/ddl.h"
#include "codegen/result_types.h"
#include "codegen/sql_name.h"
#include "util/subxact.h"
#include "util/words.h"

/* A type that an earlier run has made. */
typedef struct StoredType
{
	Oid oid;
	const char *name;
	const char *comment;
	const ErrorData *refusal; /* to drop it */
} StoredType;

struct ResultTypes
{
	const char *namespace;
	Oid schema;
	CompositePlan plan;
	List *unused; /* StoredTypes */
	bool has_failures;
};

/* How its comment begins.  A type that has been renamed is no longer ours. */
static char *
mark_of(const char *name, const char *namespace)
{
	StringInfoData mark;

	initStringInfo(&mark);
	appendStringInfoString(&mark, "pgbatis.create_api maintains ");
	escape_json(&mark, name);
	appendStringInfoString(&mark, " for ");
	escape_json(&mark, namespace);
	appendStringInfoString(&mark, ": ");
	return mark.data;
}

static char *
comment_of(const ResultTypes *types, const char *name, const Composite *composite)
{
	return psprintf("%s%s", mark_of(name, types->namespace), composite->identity);
}

static List *
read_types(const char *namespace, Oid schema)
{
	Relation catalog = table_open(RelationRelationId, AccessShareLock);
	List *stored = NIL;
	ScanKeyData keys[2];
	SysScanDesc scan;
	HeapTuple tuple;

	ScanKeyInit(&keys[0], Anum_pg_class_relnamespace, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(schema));
	ScanKeyInit(&keys[1], Anum_pg_class_relkind, BTEqualStrategyNumber, F_CHAREQ,
				CharGetDatum(RELKIND_COMPOSITE_TYPE));
	scan = systable_beginscan(catalog, InvalidOid, false, NULL, lengthof(keys), keys);
	while (HeapTupleIsValid(tuple = systable_getnext(scan)))
	{
		Form_pg_class form = (Form_pg_class) GETSTRUCT(tuple);
		StoredType type = {form->reltype, pstrdup(NameStr(form->relname)),
						   GetComment(form->reltype, TypeRelationId, 0)};
		const char *mark = mark_of(type.name, namespace);

		if (type.comment != NULL && strncmp(type.comment, mark, strlen(mark)) == 0)
			stored = lappend(stored, memcpy(palloc(sizeof(StoredType)), &type, sizeof(StoredType)));
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return stored;
}

static inline char *
name_identity(const ResultTypes *types, const Composite *composite)
{
	return psprintf("%s %s", types->namespace, composite->identity);
}

static inline char *
usual_name(const ResultTypes *types, const Composite *composite)
{
	return sql_name_fit(composite->name, name_identity(types, composite));
}

/* Gives each composite the type that was made for it, or with "by_name" one that is left over. */
static void
claim_types(ResultTypes *types, bool by_name)
{
	ListCell *cell;

	foreach(cell, types->plan.composites)
	{
		Composite *composite = lfirst(cell);
		const char *name = usual_name(types, composite);
		ListCell *other;

		CHECK_FOR_INTERRUPTS();
		foreach(other, types->unused)
		{
			const StoredType *type = lfirst(other);
			const char *identity = type->comment + strlen(mark_of(type->name, types->namespace));

			if (OidIsValid(composite->oid) ||
				(by_name ? strcmp(type->name, name) : strcmp(identity, composite->identity)) != 0)
				continue;
			composite->oid = type->oid;
			types->unused = foreach_delete_current(types->unused, other);
		}
	}
}

static Oid
find_type(const char *name, Oid schema)
{
	return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
						   ObjectIdGetDatum(schema));
}

static Oid
type_of(const Attribute *attribute)
{
	Oid type = attribute->composite ? attribute->composite->oid : attribute->type;

	return attribute->is_array ? get_array_type(type) : type;
}

/* Unless a modifier is given, bpchar is written as "character", which has a length of 1. */
static char *
type_name_of(const Attribute *attribute)
{
	return format_type_extended(type_of(attribute), -1,
								FORMAT_TYPE_TYPEMOD_GIVEN | FORMAT_TYPE_FORCE_QUALIFY);
}

static void
create_type(const ResultTypes *types, Composite *composite)
{
	const char *name = usual_name(types, composite);
	StringInfoData sql;
	ListCell *cell;

	if (OidIsValid(find_type(name, types->schema)) ||
		OidIsValid(get_relname_relid(name, types->schema)))
		name = sql_name_hashed(composite->name, name_identity(types, composite));
	initStringInfo(&sql);
	appendStringInfo(&sql, "CREATE TYPE %s AS (",
					 quote_qualified_identifier(get_namespace_name(types->schema), name));
	foreach(cell, composite->attributes)
		appendStringInfo(&sql, "%s%s %s", foreach_current_index(cell) > 0 ? ", " : "",
						 quote_identifier(((Attribute *) lfirst(cell))->name),
						 type_name_of(lfirst(cell)));
	appendStringInfoChar(&sql, ')');
	ddl_run(sql.data);
	composite->oid = find_type(name, types->schema);
}

static void
alter_type(const Composite *composite)
{
	TupleDesc old = lookup_rowtype_tupdesc_copy(composite->oid, -1);
	List *missing = list_copy(composite->attributes);
	StringInfoData changes;
	ListCell *cell;

	initStringInfo(&changes);
	for (int i = 0; i < old->natts; i++)
	{
		Form_pg_attribute form = TupleDescAttr(old, i);
		const char *name = NameStr(form->attname);
		Attribute *attribute = words_find_named(missing, offsetof(Attribute, name), name, false);

		if (form->attisdropped)
			continue;
		if (attribute == NULL)
			appendStringInfo(&changes, ", DROP ATTRIBUTE %s", quote_identifier(name));
		else if (type_of(attribute) != form->atttypid || form->atttypmod >= 0)
			appendStringInfo(&changes, ", ALTER ATTRIBUTE %s TYPE %s", quote_identifier(name),
							 type_name_of(attribute));
		missing = list_delete_ptr(missing, attribute);
	}

	/* The server would drop an attribute together with the values that a table has for it. */
	if (changes.len > 0)
		find_composite_type_dependencies(composite->oid, NULL, format_type_be(composite->oid));
	foreach(cell, missing)
		appendStringInfo(&changes, ", ADD ATTRIBUTE %s %s",
						 quote_identifier(((Attribute *) lfirst(cell))->name),
						 type_name_of(lfirst(cell)));
	if (changes.len > 0)
		ddl_run(psprintf("ALTER TYPE %s%s", format_type_be_qualified(composite->oid),
						 changes.data + strlen(",")));
}

static void
mark_type(const ResultTypes *types, const Composite *composite)
{
	const char *comment =
		comment_of(types, get_rel_name(get_typ_typrelid(composite->oid)), composite);
	const char *old = GetComment(composite->oid, TypeRelationId, 0);

	if (old == NULL || strcmp(old, comment) != 0)
		ddl_run(psprintf("COMMENT ON TYPE %s IS %s", format_type_be_qualified(composite->oid),
						 quote_literal_cstr(comment)));
}

typedef struct TypeUpdate
{
	const ResultTypes *types;
	Composite composite;
} TypeUpdate;

static void
update_type(void *arg)
{
	TypeUpdate *update = arg;
	ListCell *cell;

	foreach(cell, update->composite.attributes)
	{
		const Attribute *attribute = lfirst(cell);

		if (attribute->composite != NULL && !OidIsValid(attribute->composite->oid))
			ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
					errmsg("the type for its attribute \"%s\" is missing", attribute->name));
	}
	if (OidIsValid(update->composite.oid))
		alter_type(&update->composite);
	else
		create_type(update->types, &update->composite);
	mark_type(update->types, &update->composite);
}

static void
try_update(ResultTypes *types, Composite *composite)
{
	TypeUpdate update = {types, *composite};
	const ErrorData *error = subxact_try(update_type, &update, false);

	if (error == NULL)
	{
		composite->oid = update.composite.oid;
		return;
	}
	types->has_failures = true;
	ereport(WARNING, errcode(error->sqlerrcode),
			OidIsValid(composite->oid) ? errmsg("type %s is left as it was: %s",
												format_type_be(composite->oid), error->message)
									   : errmsg("type \"%s\" is not created: %s",
												usual_name(types, composite), error->message),
			error->detail ? errdetail("%s", error->detail) : 0);
}

ResultTypes *
result_types_create(List *statements, const char *namespace, Oid schema)
{
	ResultTypes *types = palloc(sizeof(ResultTypes));
	int level = check_begin_quiet();
	ListCell *cell;

	*types = (ResultTypes){namespace, schema, composite_plan_of(statements, namespace),
						   read_types(namespace, schema)};
	check_end_quiet(level);
	claim_types(types, false);
	claim_types(types, true);
	foreach(cell, types->plan.composites)
		try_update(types, lfirst(cell));
	return types;
}

/* A type that was left as it was may hold the results all the same. */
Oid
result_types_find(const ResultTypes *types, const Statement *statement, const char **obstacle)
{
	const Attribute *result =
		words_find_named(types->plan.results, offsetof(Attribute, name), statement->id, false);
	Oid type = result ? type_of(result) : JSONBOID;

	if (!OidIsValid(type))
		*obstacle = "the type for its results is missing";
	else if (types->has_failures && result != NULL && result->composite != NULL)
	{
		int level = check_begin_quiet();

		*obstacle = result_type_mismatch(statement, type);
		check_end_quiet(level);
	}
	return type;
}

static void
drop_type(void *arg)
{
	ddl_run(psprintf("DROP TYPE %s", format_type_be_qualified(((StoredType *) arg)->oid)));
}

static void
warn_of_unused(const StoredType *type)
{
	if (type->refusal->sqlerrcode == ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST)
		ereport(WARNING, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
				errmsg("type %s is no longer needed, but other objects depend on it",
					   format_type_be(type->oid)),
				errhint("Drop them and run create_api again, or remove the type's comment to keep "
						"it."));
	else
		ereport(WARNING, errcode(type->refusal->sqlerrcode),
				errmsg("type %s is no longer needed, but stays: %s", format_type_be(type->oid),
					   type->refusal->message));
}

/* One may be part of another, so this goes on as long as any can be dropped. */
void
result_types_drop_unused(const ResultTypes *types)
{
	List *left = list_copy(types->unused);
	int count;
	ListCell *cell;

	do
	{
		count = list_length(left);
		foreach(cell, left)
		{
			StoredType *type = lfirst(cell);

			if ((type->refusal = subxact_try(drop_type, type, false)) == NULL)
				left = foreach_delete_current(left, cell);
		}
	} while (list_length(left) < count);

	foreach(cell, left)
		warn_of_unused(lfirst(cell));
}

bool
result_types_exist(const char *namespace, Oid schema)
{
	return read_types(namespace, schema) != NIL;
}
