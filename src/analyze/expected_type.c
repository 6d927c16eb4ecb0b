/*
 * expected_type.c
 *	  Weighs what is known of a part: its class, then what the SQL asks for, then how it is used.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "analyze/expected_type.h"

/* Strongest first: a number may well be pasted into text, and a string be tested as a flag. */
static const struct
{
	int usage;
	Oid type;
} types_by_usage[] = {
	{USAGE_TEXT, TEXTOID},		 {USAGE_NUMBER, NUMERICOID},
	{USAGE_INTEGER, INT8OID},	 {USAGE_PASTED | USAGE_SUBSTITUTED, TEXTOID},
	{USAGE_ANY_SHAPE, JSONBOID}, {USAGE_FLAG, BOOLOID},
};

static bool
is_real_type(Oid type)
{
	return OidIsValid(type) && get_typtype(type) != TYPTYPE_PSEUDO;
}

/* A string binds as whatever the SQL asks for, so it serves for items of any type. */
static Oid
list_type(Oid item)
{
	Oid array;

	if (item == JSONBOID || item == JSONOID)
		return JSONBOID;
	array = get_array_type(OidIsValid(item) ? item : TEXTOID);
	return OidIsValid(array) ? array : JSONBOID;
}

/* InvalidOid if the class does not say.  "asked" is what the SQL asks for. */
static Oid
class_type(const JavaClass *java_class, Oid asked)
{
	Oid element;

	check_stack_depth();
	switch (java_class->kind)
	{
		case CLASS_UNKNOWN:
			return InvalidOid;
		case CLASS_SCALAR:
			/* A java.util.Date is an instant, and also stands for a day or a time of day. */
			if (java_class->declared.is_util_date)
				return type_is_datetime(asked) ? asked : TIMESTAMPTZOID;
			return variable_argument_type(java_class->declared.type);
		case CLASS_ENUM:
			return TEXTOID;
		case CLASS_LIST:
		case CLASS_SET:
		case CLASS_ARRAY:
			element = class_type(java_class->element, get_element_type(asked));
			return OidIsValid(element) ? list_type(element) : InvalidOid;
		default:
			return JSONBOID;
	}
}

Oid
expected_type_of(const ParameterPart *part)
{
	bool is_list = class_is_collection(part->java_class);
	Oid type;

	check_stack_depth();
	if (is_list && part->item != NULL)
		return list_type(expected_type_of(part->item));
	if (part->java_class != NULL &&
		OidIsValid(type = class_type(part->java_class, part->common_type)))
		return type;
	if (part->keys_are_read || part_is_object(part) || (part->usage & USAGE_JSON))
		return JSONBOID;
	if (part->item != NULL && !type_is_array(part->common_type))
		return list_type(expected_type_of(part->item));
	if (is_real_type(part->common_type))
		return variable_common_type(part->common_type, part->wider_type);
	if (is_list)
		return JSONBOID;
	if (is_real_type(part->declared_type))
		return variable_argument_type(part->declared_type);

	for (int i = 0; i < lengthof(types_by_usage); i++)
		if ((part->usage | (part->properties ? USAGE_ANY_SHAPE : 0)) & types_by_usage[i].usage)
			return types_by_usage[i].type;
	return InvalidOid;
}
