/*
 * argument_type.c
 *	  Gives a value the type that is declared for it, or that its literal would have.
 */
#include "postgres.h"

#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"

#include "executor/argument_type.h"
#include "value/scalar_forms.h"

static Oid
literal_type(const Value *value)
{
	switch (value->kind)
	{
		case VALUE_BOOL:
			return BOOLOID;
		case VALUE_INT:
			return INT4OID;
		case VALUE_LONG:
			return INT8OID;
		case VALUE_BIGINT:
		case VALUE_DECIMAL:
			return NUMERICOID;
		case VALUE_DOUBLE:
			return FLOAT8OID;
		default:
			return UNKNOWNOID;
	}
}

/* The array of the elements' common type, or jsonb if they have none. */
static Oid
list_type(const Value *list)
{
	static const Oid ranks[] = {INT4OID, INT8OID, NUMERICOID};
	Oid common = InvalidOid;

	for (int i = 0; i < list->list.count; i++)
	{
		const Value *item = list->list.items[i];
		Oid type = item->kind == VALUE_STRING ? TEXTOID : literal_type(item);
		int nranked = 0;

		if (item->kind == VALUE_NULL || type == common)
			continue;
		if (type == UNKNOWNOID)
			return JSONBOID;
		for (int rank = 0; OidIsValid(common) && rank < lengthof(ranks) && nranked < 2; rank++)
			if ((ranks[rank] == type || ranks[rank] == common) && ++nranked == 2)
				type = ranks[rank];
		if (OidIsValid(common) && nranked < 2)
			return JSONBOID;
		common = type;
	}
	return OidIsValid(common) ? get_array_type(common) : TEXTARRAYOID;
}

static ArgumentType
number_type(Value *number, Oid literal, Oid declared)
{
	/* Like the text of a date, milliseconds can become any type of date or time. */
	if (type_is_datetime(declared))
		return (ArgumentType){UNKNOWNOID, declared, literal};
	if (declared != literal && type_is_number(declared) && number_fits_type(number, declared))
		return (ArgumentType){declared, declared, literal};
	return (ArgumentType){literal, literal, literal};
}

ArgumentType
prepare_argument_type(const Argument *argument)
{
	Value *value = argument->value;
	const Placeholder *placeholder = argument->placeholder;
	Oid literal = literal_type(value);
	Oid type = OidIsValid(value->sql_type) ? value->sql_type : literal;
	Oid fallback =
		OidIsValid(placeholder->jdbc_type) ? placeholder->jdbc_type : placeholder->declared.type;

	if (unlikely(placeholder->declared.is_json) && value->kind < VALUE_LIST)
		return (ArgumentType){UNKNOWNOID, TEXTOID};
	if (unlikely(placeholder->declared.is_bytes))
		return (ArgumentType){BYTEAOID, BYTEAOID};
	if (literal != UNKNOWNOID && type_is_number(type))
		return number_type(value, type, placeholder->declared.type);
	if (type != UNKNOWNOID)
		return (ArgumentType){type, type, type == BOOLOID ? type : InvalidOid};
	if (value->kind == VALUE_LIST)
		return (ArgumentType){UNKNOWNOID, list_type(value)};
	if (value->kind == VALUE_MAP)
		return (ArgumentType){UNKNOWNOID, JSONBOID};
	return (ArgumentType){UNKNOWNOID, OidIsValid(fallback) ? fallback : TEXTOID};
}

bool
argument_type_converts(const ArgumentType *given, Oid type)
{
	if (type == given->fallback || type == given->literal)
		return true;
	if (!OidIsValid(given->literal))
		return given->declared == UNKNOWNOID;
	type = getBaseType(type);
	if (type == BOOLOID || type == JSONOID || type == JSONBOID)
		return true;
	if (given->literal == BOOLOID)
		return type_is_integer(type) || type == NUMERICOID;
	if (type_is_datetime(type))
		return type_is_datetime(given->fallback);
	return TypeCategory(type) == TYPCATEGORY_STRING || TypeCategory(type) == TYPCATEGORY_NUMERIC;
}
