/*
 * type_schema.c
 *	  Sorts types as to_jsonb does.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/transam.h"
#include "catalog/pg_enum.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "describe/type_schema.h"

/* Rows inside rows multiply, so the attributes after so many are left open. */
#define MAX_ATTRIBUTES 5000

typedef struct TypeWalk
{
	bool quotes_big_numbers;
	int nattributes;
} TypeWalk;

static Value *schema_of(TypeWalk *walk, SqlType type);

/* JSON has no numbers for these.  A numeric with a precision cannot be infinite. */
static Value *
number_schema(bool may_be_infinite)
{
	List *words = list_make1(value_cstring("NaN"));

	if (may_be_infinite)
		words = lappend(lappend(words, value_cstring("Infinity")), value_cstring("-Infinity"));
	return schema_union(schema_typed("number"), schema_enum(words));
}

/* No declaration keeps nulls or further dimensions out of an array. */
static Value *
array_schema(TypeWalk *walk, SqlType type)
{
	Value *items =
		schema_or_null(schema_of(walk, (SqlType){get_element_type(type.oid), type.typmod}));

	return schema_array(type.is_flat ? items : schema_union(items, schema_typed("array")));
}

static Value *
row_schema(TypeWalk *walk, Oid type)
{
	TupleDesc descriptor = lookup_rowtype_tupdesc_copy(type, -1);
	Value *schema;

	walk->nattributes += descriptor->natts;
	if (walk->nattributes > MAX_ATTRIBUTES)
		return schema_object(false);
	schema = schema_object(true);
	for (int i = 0; i < descriptor->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(descriptor, i);

		if (!attribute->attisdropped)
			schema_add_property(schema, NameStr(attribute->attname),
								schema_or_null(schema_of(
									walk, (SqlType){attribute->atttypid, attribute->atttypmod})),
								true);
	}
	return schema;
}

static Value *
enum_schema(Oid type)
{
	Relation catalog = table_open(EnumRelationId, AccessShareLock);
	List *labels = NIL;
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple tuple;

	ScanKeyInit(&key, Anum_pg_enum_enumtypid, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(type));
	scan = systable_beginscan(catalog, EnumTypIdSortOrderIndexId, true, NULL, 1, &key);
	while (HeapTupleIsValid(tuple = systable_getnext(scan)))
		labels = lappend(
			labels, value_cstring(pstrdup(NameStr(((Form_pg_enum) GETSTRUCT(tuple))->enumlabel))));
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return labels ? schema_enum(labels) : schema_typed("string");
}

static bool
has_cast_to_json(Oid type)
{
	Oid function;

	return type >= FirstNormalObjectId &&
		   find_coercion_pathway(JSONOID, type, COERCION_EXPLICIT, &function) == COERCION_PATH_FUNC;
}

static Value *
schema_of(TypeWalk *walk, SqlType type)
{
	check_stack_depth();
	type.oid = getBaseTypeAndTypmod(type.oid, &type.typmod);
	switch (type.oid)
	{
		case BOOLOID:
			return schema_typed("boolean");
		case INT2OID:
		case INT4OID:
			return schema_typed("integer");
		case INT8OID:
			return schema_typed(walk->quotes_big_numbers ? "string" : "integer");
		case NUMERICOID:
			return walk->quotes_big_numbers ? schema_typed("string")
											: number_schema(type.typmod < 0);
		case FLOAT4OID:
		case FLOAT8OID:
			return number_schema(true);
		case UUIDOID:
			return schema_set(schema_typed("string"), "format", value_cstring("uuid"));
		case RECORDOID:
			return schema_object(false);
		case VOIDOID:
			return schema_typed("string");
		default:
			break;
	}
	if (type_is_array(type.oid))
		return array_schema(walk, type);
	if (type_is_rowtype(type.oid))
		return row_schema(walk, type.oid);
	if (type.oid == JSONOID || type.oid == JSONBOID || get_typtype(type.oid) == TYPTYPE_PSEUDO ||
		has_cast_to_json(type.oid))
		return schema_any();
	return type_is_enum(type.oid) ? enum_schema(type.oid) : schema_typed("string");
}

Value *
type_schema(SqlType type, bool quotes_big_numbers)
{
	return schema_of(&(TypeWalk){quotes_big_numbers}, type);
}
