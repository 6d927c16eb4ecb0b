/*
 * classes.c
 *	  Java class names in instanceof, getClass() and new arrays.
 */
#include "postgres.h"

#include "javalib/builtin.h"
#include "value/coerce.h"

#define KIND(kind) (1 << (kind))
#define NUMBERS                                                                                    \
	(KIND(VALUE_INT) | KIND(VALUE_LONG) | KIND(VALUE_BIGINT) | KIND(VALUE_DOUBLE) |                \
	 KIND(VALUE_DECIMAL))
#define SCALARS (NUMBERS | KIND(VALUE_BOOL) | KIND(VALUE_CHAR) | KIND(VALUE_STRING))
#define SET KIND(VALUE_ENTRY + 1)

#define NO_CLASSES_HINT "JSON has no Java classes. Test a property of the parameter instead."

typedef struct JavaClass
{
	const char *name;
	int kinds;			   /* its instances */
	const char *primitive; /* the type that it boxes */
} JavaClass;

/* The first row with only one kind is the class of that kind. */
static const JavaClass java_classes[] = {
	{"java.lang.String", KIND(VALUE_STRING)},
	{"java.lang.CharSequence", KIND(VALUE_STRING)},
	{"java.lang.Boolean", KIND(VALUE_BOOL), "boolean"},
	{"java.lang.Character", KIND(VALUE_CHAR), "char"},
	{"java.lang.Byte", 0},
	{"java.lang.Short", 0},
	{"java.lang.Integer", KIND(VALUE_INT), "int"},
	{"java.lang.Long", KIND(VALUE_LONG), "long"},
	{"java.lang.Float", 0},
	{"java.lang.Double", KIND(VALUE_DOUBLE), "double"},
	{"java.lang.Number", NUMBERS},
	{"java.lang.Comparable", SCALARS},
	{"java.lang.Enum", 0},
	{"java.lang.Iterable", KIND(VALUE_LIST) | SET},
	{"java.lang.Object", ~KIND(VALUE_NULL)},
	{"java.io.Serializable", ~KIND(VALUE_NULL)},
	{"java.math.BigInteger", KIND(VALUE_BIGINT)},
	{"java.math.BigDecimal", KIND(VALUE_DECIMAL)},
	{"java.util.Collection", KIND(VALUE_LIST) | SET},
	{"java.util.ArrayList", KIND(VALUE_LIST)},
	{"java.util.List", KIND(VALUE_LIST)},
	{"java.util.HashSet", SET},
	{"java.util.Set", SET},
	{"java.util.Map", KIND(VALUE_MAP)},
	{"java.util.HashMap", KIND(VALUE_MAP)},
	{"java.util.LinkedHashMap", KIND(VALUE_MAP)},
	{"java.util.Map$Entry", KIND(VALUE_ENTRY)},
};

/* The package java.lang may be left out. */
bool
builtin_class_is(const char *written, const char *class_name)
{
	static const char implied[] = "java.lang.";

	return strcmp(written, class_name) == 0 ||
		   (strncmp(class_name, implied, strlen(implied)) == 0 &&
			strcmp(written, class_name + strlen(implied)) == 0);
}

static const JavaClass *
find_class(const char *name)
{
	for (size_t i = 0; i < lengthof(java_classes); i++)
	{
		const JavaClass *row = &java_classes[i];

		if (builtin_class_is(name, row->name) ||
			(row->primitive && strcmp(name, row->primitive) == 0))
			return row;
	}
	return NULL;
}

bool
builtin_is_map_class(const char *class_name)
{
	const JavaClass *found = find_class(class_name);

	return found && found->kinds == KIND(VALUE_MAP);
}

static inline int
kind_bit(const Value *value)
{
	return value->kind == VALUE_LIST && value->list.unique ? SET : KIND(value->kind);
}

/* A Class is a bean with two properties. */
Value *
java_get_class(const BuiltinCall *call)
{
	const Value *value = call->args[0];
	const JavaClass *row = java_classes;
	Value *bean = value_map();

	if (value->kind == VALUE_MAP)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("cannot tell the class of an object"), errhint(NO_CLASSES_HINT));
	while (row->kinds != kind_bit(value))
		row++;
	value_map_store(bean, value_cstring("name"), value_cstring(row->name));
	value_map_store(bean, value_cstring("simpleName"), value_cstring(strrchr(row->name, '.') + 1));
	return bean;
}

bool
builtin_instanceof(const Value *value, const char *class_name)
{
	const JavaClass *found = find_class(class_name);

	/* JSON gives no other class of the JDK: a date, for one, is a String. */
	if (value->kind == VALUE_NULL || (!found && strncmp(class_name, "java.", strlen("java.")) == 0))
		return false;
	if (!found)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("cannot tell whether %s is an instance of %s", value_kind_name(value),
					   class_name),
				errhint(NO_CLASSES_HINT));
	return (found->kinds & kind_bit(value)) != 0;
}

static Value *
convert_element(Value *value, const JavaClass *element, bool primitive)
{
	Value *converted;

	if (value->kind == VALUE_NULL && !primitive)
		return value;
	switch (element->kinds)
	{
		case KIND(VALUE_STRING):
			return value_to_string(value);
		case KIND(VALUE_BOOL):
			converted = value_bool(coerce_truth(value));
			break;
		case KIND(VALUE_CHAR):
			converted = value_char((uint16) coerce_long(value));
			break;
		case KIND(VALUE_INT):
			converted = value_integer((int32) coerce_long(value));
			break;
		case KIND(VALUE_LONG):
			converted = value_long(coerce_long(value));
			break;
		case KIND(VALUE_DOUBLE):
			converted = value_double(coerce_double(value));
			break;
		case KIND(VALUE_DECIMAL):
			converted = value_numeric(VALUE_DECIMAL, coerce_decimal(value));
			break;
		default:
			return value;
	}
	return value->authored ? value_authored(converted) : converted;
}

/* "contents" is the list of elements, or their number. */
Value *
builtin_new_array(const char *class_name, Value *contents)
{
	const JavaClass *element = find_class(class_name);
	bool listed = contents->kind == VALUE_LIST;
	int count = listed ? contents->list.count : coerce_int(contents);
	Value *array = value_list(NULL, 0);
	bool primitive;

	if (!element)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("cannot make an array of %s", class_name), errhint("Write a list: {a, b}."));
	if (count < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("array size %d is negative", count));
	primitive = element->primitive && strcmp(class_name, element->primitive) == 0;
	for (int i = 0; i < count; i++)
		value_list_append(array, convert_element(listed ? contents->list.items[i] : value_null(),
												 element, primitive));
	array->authored = contents->authored;
	return array;
}
