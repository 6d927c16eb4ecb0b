/*
 * java_scalar.c
 *	  Jackson's conversions of single values, with its default settings.
 *
 * Callers from SQL know an enum or a boolean by what is stored for it, and generated functions take
 * that.  So a stored value is accepted too, wherever Jackson would not take it for something else.
 */
#include "postgres.h"

#include <math.h>

#include "utils/builtins.h"

#include "reflection/java_scalar.h"
#include "reflection/type_handlers.h"
#include "util/words.h"
#include "value/coerce.h"
#include "value/decimal.h"
#include "value/scalar_forms.h"

#define LISTED_CONSTANTS 20

static inline bool
is_blank(const Value *value)
{
	return value->kind == VALUE_STRING && words_blank(value->string.data, value->string.length);
}

/* What the class's handler, or else one of those for a JDBC type, reads the value as; or NULL. */
static Value *
read_stored(const JavaClass *java_class, Value *value)
{
	List *storages =
		lcons(unconstify(Storage *, java_class->storage), list_copy(java_class->jdbc_storages));
	bool is_boolean = value->kind == VALUE_BOOL;
	const char *text = is_boolean ? (value->boolean ? "t" : "f") : value_literal_text(value);
	const StoredForm *form;
	ListCell *cell;

	foreach(cell, storages)
		if (lfirst(cell) != NULL && (form = storage_read(lfirst(cell), text, is_boolean)) != NULL)
			return form->given;
	return NULL;
}

int
java_scalar_ordinal(const JavaClass *java_class, const Value *name)
{
	ListCell *cell;

	foreach(cell, java_class->constants)
		if (value_equals(lfirst(cell), name))
			return foreach_current_index(cell);
	return -1;
}

static Value *
read_enum(const JavaClass *java_class, Value *value)
{
	Value *stored;
	Value *numbered = NULL;

	if (!OidIsValid(value->sql_type) && java_scalar_ordinal(java_class, value) >= 0)
		return value;
	stored = read_stored(java_class, value);
	if (OidIsValid(value->sql_type))
		return stored ? stored : java_scalar_ordinal(java_class, value) >= 0 ? value : NULL;

	if (java_class->has_ordinals && value->kind == VALUE_INT && value->integer >= 0 &&
		value->integer < list_length(java_class->constants))
		numbered = list_nth(java_class->constants, (int) value->integer);
	if (stored != NULL && numbered != NULL && !value_equals(stored, numbered))
		return NULL;
	return stored ? stored : numbered;
}

static Value *
read_boolean(const JavaClass *java_class, Value *value)
{
	const char *text = value_to_cstring(value);
	Value *stored = value->kind == VALUE_BOOL ? NULL : read_stored(java_class, value);
	Value *plain = NULL;

	if (value->kind == VALUE_BOOL || value->kind == VALUE_INT || value->kind == VALUE_LONG)
		plain = value_bool(coerce_truth(value));
	else if (pg_strcasecmp(text, "true") == 0 || pg_strcasecmp(text, "false") == 0)
		plain = value_bool(coerce_truth(value));
	if (stored != NULL && plain != NULL && !OidIsValid(value->sql_type) &&
		stored->boolean != plain->boolean)
		return NULL;
	return stored ? stored : plain;
}

/* A number, or its text without a fraction if "whole"; else NULL. */
static Numeric
read_number(Value *value, bool whole)
{
	double real;
	const char *text;

	if (value_is_number(value))
		return value->kind == VALUE_DOUBLE && !isfinite(value->real) ? NULL : coerce_decimal(value);
	if (value->kind != VALUE_STRING)
		return NULL;
	text = words_trim(value->string.data, value->string.length);
	if (text[strspn(text, whole ? "+-0123456789" : "+-0123456789.eE")] != '\0' ||
		!coerce_try_double(value, &real))
		return NULL;
	return decimal_parse(text);
}

static Value *
read_integer(JavaType type, Value *value)
{
	ValueKind kind = type == JAVA_LONG ? VALUE_LONG : VALUE_INT;

	if (value->kind != VALUE_INT && value->kind != VALUE_LONG)
	{
		Numeric number = read_number(value, true);

		if (number == NULL)
			return NULL;
		value = value_from_numeric(decimal_truncate(number));
	}
	if (value->kind > VALUE_LONG || !javatype_holds(type, value->integer))
		return NULL;
	if (value->kind == kind)
		return value;
	return kind == VALUE_LONG ? value_long(value->integer) : value_integer(value->integer);
}

/* A float keeps the digits that it is printed with. */
static Value *
read_real(JavaType type, Value *value)
{
	double real;

	if (value->kind == VALUE_BOOL || !coerce_try_double(value, &real))
		return NULL;
	if (type == JAVA_FLOAT)
		real = value_from_datum(Float4GetDatum((float4) real), FLOAT4OID)->real;
	return value_double(real);
}

static Value *
read_big_number(JavaType type, Value *value)
{
	Numeric number = read_number(value, type == JAVA_BIG_INTEGER);

	if (number == NULL)
		return NULL;
	return type == JAVA_DECIMAL ? value_numeric(VALUE_DECIMAL, number)
								: value_numeric(VALUE_BIGINT, decimal_truncate(number));
}

/* Jackson reads a number as days for a LocalDate and as seconds for an Instant. */
static inline bool
takes_milliseconds(const JavaClass *java_class)
{
	return strncmp(java_class->name, "java.time.", strlen("java.time.")) != 0;
}

static Value *
read_bytes(Value *value)
{
	if (value->sql_type == BYTEAOID)
		return value_from_datum(PointerGetDatum(scalar_form_base64(value->sql_datum)), TEXTOID);
	return value->kind == VALUE_STRING || value->kind == VALUE_LIST ? value : NULL;
}

Value *
java_scalar_read(const JavaClass *java_class, Value *value)
{
	JavaType type = java_class->type;

	if (value->kind == VALUE_NULL ||
		(is_blank(value) && java_class->kind == CLASS_SCALAR && type > JAVA_CHARACTER))
	{
		if (!java_class->is_primitive)
			return value_null();
		if (type == JAVA_BOOLEAN)
			return value_bool(false);
		value = type == JAVA_CHARACTER ? value_cstring("") : value_integer(0);
	}
	if (java_class->declared.type == BYTEAOID)
		return read_bytes(value);
	if (value->kind >= VALUE_LIST)
		return NULL;
	if (java_class->kind == CLASS_ENUM)
		return read_enum(java_class, value);

	switch (type)
	{
		case JAVA_STRING:
			return value->kind == VALUE_STRING ? value : value_cstring(value_literal_text(value));
		case JAVA_CHARACTER:
			if (value->kind != VALUE_STRING || value->string.length == 0)
				return value->kind == VALUE_STRING ? value_null() : NULL;
			return words_char_length(value_to_cstring(value)) == value->string.length ? value
																					  : NULL;
		case JAVA_BOOLEAN:
			return read_boolean(java_class, value);
		case JAVA_BYTE:
		case JAVA_SHORT:
		case JAVA_INT:
		case JAVA_LONG:
			return read_integer(type, value);
		case JAVA_FLOAT:
		case JAVA_DOUBLE:
			return read_real(type, value);
		case JAVA_BIG_INTEGER:
		case JAVA_DECIMAL:
			return read_big_number(type, value);
		default:
			return value->kind == VALUE_STRING ||
						   (value_is_number(value) && takes_milliseconds(java_class))
					   ? value
					   : NULL;
	}
}

static const char *
enum_advice(const JavaClass *java_class)
{
	StringInfoData advice;
	ListCell *cell;

	initStringInfo(&advice);
	appendStringInfoString(&advice, "Pass the name of a constant");
	foreach(cell, java_class->constants)
	{
		int position = foreach_current_index(cell);

		if (position == LISTED_CONSTANTS)
			return psprintf("%s and so on.", advice.data);
		appendStringInfo(&advice, "%s %s", position ? "," : ":", value_to_cstring(lfirst(cell)));
	}
	return psprintf("%s.", advice.data);
}

const char *
java_scalar_advice(const JavaClass *java_class)
{
	JavaType type = java_class->type;

	if (java_class->kind == CLASS_ENUM)
		return enum_advice(java_class);
	if (java_class->declared.type == BYTEAOID)
		return "Pass base64.";
	if (type == JAVA_STRING || type == JAVA_CHARACTER)
		return type == JAVA_STRING ? "Pass a string." : "Pass a string of one character.";
	if (type == JAVA_BOOLEAN)
		return "Pass true or false.";
	if (type >= JAVA_BYTE && type <= JAVA_DECIMAL)
		return "Pass a number within the range of that type.";
	return "Pass a string in the format of ISO 8601.";
}
