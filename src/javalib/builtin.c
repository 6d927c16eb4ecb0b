/*
 * builtin.c
 *	  Calls a built-in Java method and converts its arguments.  Also has the methods of
 *	  java.lang.Object, which every value has.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "javalib/builtin.h"
#include "javalib/collections.h"
#include "javalib/unrepeatable.h"
#include "value/coerce.h"
#include "value/operator.h"

uint64 expr_unrepeatable_values;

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
java_identity(const BuiltinCall *call)
{
	return call->args[0];
}

Value *
java_constant(const BuiltinCall *call)
{
	return value_integer(call->variant);
}

Value *
java_equals(const BuiltinCall *call)
{
	return value_bool(value_equals(call->args[0], call->args[1]));
}

Value *
java_to_string(const BuiltinCall *call)
{
	return value_to_string(call->args[0]);
}

Value *
java_compare(const BuiltinCall *call)
{
	return value_integer(operator_compare(call_present(call, 0), call_present(call, 1)));
}

Value *
java_size(const BuiltinCall *call)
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
	{"equals", 1, 1, java_equals},		   {"toString", 0, 0, java_to_string},
	{"compareTo", 1, 1, java_compare},	   {"getClass", 0, 0, java_get_class},
	{"booleanValue", 0, 0, boolean_value}, {NULL},
};
