/*
 * builtin.c
 *	  Finds and calls builtins, and has the methods of java.lang.Object.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "javalib/builtin.h"
#include "javalib/collections.h"
#include "ognl/expression.h"
#include "value/coerce.h"
#include "value/operator.h"

uint64 expr_unrepeatable_values;

/* A one-character literal has the methods of a string, since 'x' is so easily meant as one. */
static const Builtin *const methods_of_kind[VALUE_ENTRY + 1] = {
	[VALUE_CHAR] = string_methods,	 [VALUE_INT] = number_methods,
	[VALUE_LONG] = number_methods,	 [VALUE_BIGINT] = number_methods,
	[VALUE_DOUBLE] = number_methods, [VALUE_DECIMAL] = number_methods,
	[VALUE_STRING] = string_methods, [VALUE_LIST] = list_methods,
	[VALUE_MAP] = map_methods,		 [VALUE_ENTRY] = entry_methods,
};

static const BuiltinClass *const class_tables[] = {lang_classes, math_classes, util_classes,
												   library_classes};

static const Builtin *
find_in_table(const Builtin *table, const char *name, int nargs)
{
	for (; table && table->name; table++)
		if (nargs >= table->min_args && nargs <= table->max_args && strcmp(table->name, name) == 0)
			return table;
	return NULL;
}

const MethodSet *
builtin_find_methods(const char *name, int nargs)
{
	MethodSet *set = palloc0(sizeof(MethodSet));
	const Builtin *inherited = find_in_table(object_methods, name, nargs);

	for (int kind = VALUE_BOOL; kind <= VALUE_ENTRY; kind++)
	{
		const Builtin *own = find_in_table(methods_of_kind[kind], name, nargs);

		set->by_kind[kind] = own ? own : inherited;
	}
	return set;
}

static bool
is_getter_of(const char *method, const char *property)
{
	return pg_strcasecmp(method, property) == 0 ||
		   (strncmp(method, "get", 3) == 0 && pg_strcasecmp(method + 3, property) == 0) ||
		   (strncmp(method, "is", 2) == 0 && pg_strcasecmp(method + 2, property) == 0);
}

const Builtin *
builtin_find_getter(ValueKind kind, const char *property)
{
	const Builtin *tables[] = {methods_of_kind[kind], object_methods};

	for (size_t i = 0; i < lengthof(tables); i++)
		for (const Builtin *method = tables[i]; method && method->name; method++)
			if (method->min_args == 0 && is_getter_of(method->name, property))
				return method;
	return NULL;
}

const Builtin *
builtin_find_static(const char *class_name, const char *member, int nargs)
{
	const Builtin *found = NULL;

	for (size_t i = 0; i < lengthof(class_tables); i++)
		for (const BuiltinClass *row = class_tables[i]; !found && row->name; row++)
			if (builtin_class_is(class_name, row->name))
				found = find_in_table(row->members, member, nargs);
	return found;
}

/* The arguments were wholly authored, so a list or map that is not must be new, and is ours. */
static Value *
mark_authored(Value *value)
{
	if (value->authored || value->kind < VALUE_LIST)
		return value_authored(value);
	check_stack_depth();
	value->authored = true;
	if (value->kind == VALUE_ENTRY)
		value->entry =
			(ValueEntry){mark_authored(value->entry.key), mark_authored(value->entry.value)};
	for (int i = 0; value->kind == VALUE_LIST && i < value->list.count; i++)
		value->list.items[i] = mark_authored(value->list.items[i]);
	return value;
}

Value *
builtin_call(const Builtin *builtin, Value **args, int nargs)
{
	BuiltinCall call = {builtin->name, builtin->variant, args, nargs};
	bool authored = true;
	Value *result;

	/* Asked first, since the call may remove the very item that a parameter gave. */
	for (int i = 0; i < nargs && authored; i++)
		authored = args[i]->authored;
	for (int i = 0; i < nargs && authored; i++)
		authored = value_wholly_authored(args[i]);
	result = builtin->function(&call);
	return authored ? mark_authored(result) : result;
}

Value *
call_present(const BuiltinCall *call, int position)
{
	if (call->args[position]->kind == VALUE_NULL)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("%s() was given null", call->name));
	return call->args[position];
}

static Value *
call_of_kind(const BuiltinCall *call, int position, ValueKind kind)
{
	Value *value = call_present(call, position);
	Value wanted = {.kind = kind};

	if (value->kind != kind)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s() needs %s but was given %s", call->name, value_kind_name(&wanted),
					   value_kind_name(value)));
	return value;
}

Value *
call_list(const BuiltinCall *call, int position)
{
	return call_of_kind(call, position, VALUE_LIST);
}

Value *
call_map(const BuiltinCall *call, int position)
{
	return call_of_kind(call, position, VALUE_MAP);
}

Utf16
call_text(const BuiltinCall *call, int position)
{
	Value *value = call_present(call, position);
	Utf16 text = {0};

	if (value->kind != VALUE_CHAR)
		return utf16_of(value);

	/* The database's encoding need not have it. */
	utf16_append(&text, (pg_wchar) value->integer);
	return text;
}

int
call_int(const BuiltinCall *call, int position)
{
	return (int32) coerce_long(call->args[position]);
}

Value *
call_varargs(const BuiltinCall *call, int first)
{
	Value *list = value_list(NULL, 0);

	if (call->nargs == first + 1 && call->args[first]->kind == VALUE_LIST)
		return list_copy_range(call->args[first], 0, call->args[first]->list.count);
	for (int i = first; i < call->nargs; i++)
		if (call->args[i]->kind != VALUE_NULL || call->nargs == first + 1)
			value_list_append(list, call->args[i]);
	return list;
}

Value *
method_identity(const BuiltinCall *call)
{
	return call->args[0];
}

Value *
method_constant(const BuiltinCall *call)
{
	return value_integer(call->variant);
}

Value *
method_equals(const BuiltinCall *call)
{
	return value_bool(value_equals(call->args[0], call->args[1]));
}

Value *
method_to_string(const BuiltinCall *call)
{
	return value_to_string(call->args[0]);
}

Value *
method_compare(const BuiltinCall *call)
{
	return value_integer(operator_compare(call_present(call, 0), call_present(call, 1)));
}

Value *
method_size(const BuiltinCall *call)
{
	Value *value = call->args[0];

	return value_integer(value->kind == VALUE_MAP ? value->map.count
												  : call_list(call, 0)->list.count);
}

static Value *
boolean_value(const BuiltinCall *call)
{
	return call_of_kind(call, 0, VALUE_BOOL);
}

const Builtin object_methods[] = {
	{"equals", 1, 1, method_equals},	   {"toString", 0, 0, method_to_string},
	{"compareTo", 1, 1, method_compare},   {"getClass", 0, 0, method_get_class},
	{"booleanValue", 0, 0, boolean_value}, {NULL},
};
