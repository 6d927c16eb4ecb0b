/*
 * parameter_values.c
 *	  Says which JSON is meant for a type.
 *
 * A call converts more than that, such as "1" for an integer.  A client's compiler should not let
 * it pass, so the schemas have only the forms that results have and that the manual teaches.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "describe/parameter_values.h"
#include "describe/type_schema.h"
#include "reflection/type_registry.h"
#include "util/words.h"

/* Rows inside rows multiply, so those below this depth may be any object. */
#define MAX_ROW_DEPTH 2

/* A generic class can name ever longer ones, so the beans after so many stay open. */
#define MAX_BEANS 1000

static Value *type_values(const ParameterValues *values, Oid type, int depth);

/* A key may have another spelling than its attribute, so the object is open. */
static Value *
row_values(const ParameterValues *values, Oid type, int depth)
{
	TupleDesc descriptor = lookup_rowtype_tupdesc_copy(type, -1);
	Value *schema = schema_object(false);

	for (int i = 0; depth < MAX_ROW_DEPTH && i < descriptor->natts; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(descriptor, i);

		if (!attribute->attisdropped)
			schema_add_property(schema, NameStr(attribute->attname),
								schema_or_null(type_values(values, attribute->atttypid, depth + 1)),
								false);
	}
	return schema;
}

static Value *
type_values(const ParameterValues *values, Oid type, int depth)
{
	Value *number;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (!OidIsValid(type))
		return schema_any();
	type = getBaseType(type);
	if (type_is_number(type))
	{
		number = schema_typed(type_is_integer(type) ? "integer" : "number");
		return values->quotes_big_numbers && (type == INT8OID || type == NUMERICOID)
				   ? schema_union(number, schema_typed("string"))
				   : number;
	}
	if (type_is_array(type))
		return schema_array(schema_or_null(type_values(values, get_element_type(type), depth)));
	if (get_typtype(type) == TYPTYPE_COMPOSITE)
		return row_values(values, type, depth);

	/* A vector takes an array, and a geometry or an hstore an object. */
	if (type >= FirstNormalObjectId && TypeCategory(type) == TYPCATEGORY_USER)
		return schema_any();
	return type_schema((SqlType){type, -1}, false);
}

Value *
parameter_values_of_type(const ParameterValues *values, Oid type)
{
	return type_values(values, type, 0);
}

/* A result may have the same class with another schema. */
static Value *
refer_to_bean(ParameterValues *values, const JavaClass *bean)
{
	const char *simple = words_last_part(pnstrdup(bean->name, strcspn(bean->name, "<")));
	const char *name = schema_name(psprintf("%s.Input", simple));
	const char *free_name = name;
	ListCell *cell;

	foreach(cell, values->beans)
		if (lfirst(cell) == bean)
			return schema_reference(value_to_cstring(
				values->definitions->map.entries[foreach_current_index(cell)].key));
	for (int i = 2; value_map_get(values->definitions, free_name, (int) strlen(free_name)); i++)
		free_name = psprintf("%s%d", name, i);
	values->beans = lappend(values->beans, unconstify(JavaClass *, bean));
	schema_set(values->definitions, free_name, schema_object(false));
	return schema_reference(free_name);
}

static Value *
member_values(ParameterValues *values, const JavaClass *java_class)
{
	Value *schema = parameter_values_of_class(values, java_class);

	return schema ? schema_or_null(schema) : schema_any();
}

Value *
parameter_values_of_class(ParameterValues *values, const JavaClass *java_class)
{
	Oid type = java_class->declared.type;

	check_stack_depth();
	switch (java_class->kind)
	{
		case CLASS_UNKNOWN:
			return java_class->is_described ? schema_any() : NULL;
		case CLASS_SCALAR:
			/* Jackson writes the JDK's older dates as milliseconds. */
			if (type_is_datetime(type) && strstr(java_class->name, "java.time.") == NULL)
				return schema_union(schema_typed("string"), schema_typed("integer"));
			return parameter_values_of_type(values, type);
		case CLASS_ENUM:
			return java_class->constants ? schema_enum(java_class->constants)
										 : schema_typed("string");
		case CLASS_BEAN:
		case CLASS_ARGUMENTS:
			return refer_to_bean(values, java_class);
		case CLASS_MAP:
			return schema_set(schema_typed("object"), "additionalProperties",
							  member_values(values, java_class->element));
		default:
			return schema_array(member_values(values, java_class->element));
	}
}

Value *
parameter_values_of_bean(ParameterValues *values, const JavaClass *bean)
{
	Value *schema = schema_object(true);
	ListCell *cell;

	foreach(cell, bean->properties)
	{
		const Property *property = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		schema_add_property(schema, property->name,
							member_values(values, property_class(bean, property)), false);
	}
	return schema;
}

void
parameter_values_finish(ParameterValues *values)
{
	for (int i = 0; i < Min(list_length(values->beans), MAX_BEANS); i++)
	{
		Value *schema = parameter_values_of_bean(values, list_nth(values->beans, i));

		values->definitions->map.entries[i].value = schema;
	}
}
