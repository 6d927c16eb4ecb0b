/*
 * parameter_point.c
 *	  Gives interceptors a parameter as JSON, and makes a parameter of what they return.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "mapper/interceptors.h"
#include "plugin/json_nodes.h"
#include "plugin/parameter_point.h"
#include "reflection/parameter_object.h"
#include "render/key_guard.h"

static bool
is_same(Jsonb *a, Jsonb *b)
{
	return node_same(node_root(a), node_root(b));
}

/*
 * No parameter is shown as an empty object, to which keys can be added.  With SQL's null a strict
 * function would not run, and || would give null.  "changed" is false if all comes back as it was.
 */
static Value *
pass_through(Call *call, const Statement *statement, Value *given, bool *changed)
{
	Jsonb *shown = value_to_jsonb(given->kind == VALUE_NULL ? value_map() : given);
	Jsonb *returned = shown;
	ListCell *cell;

	call_blame(call, statement);
	foreach(cell, statement->interceptors[INTERCEPT_PARAMETERS])
		returned = (Jsonb *) DatumGetPointer(interceptor_call(
			lfirst(cell), &call->routines, statement, JsonbPGetDatum(returned), call->level == 0));
	call_after_routines(call);

	*changed = !is_same(shown, returned);
	return *changed || given->kind != VALUE_NULL ? value_from_jsonb(returned) : given;
}

/* A value from a column binds as that column's type, which JSON loses. */
static Value *
restore_types(Value *given, Value *returned)
{
	check_stack_depth();
	if (OidIsValid(given->sql_type))
		return is_same(value_to_jsonb(given), value_to_jsonb(returned)) ? given : returned;
	if (given->kind != VALUE_MAP || returned->kind != VALUE_MAP)
		return returned;
	for (int i = 0; i < returned->map.count; i++)
	{
		ValueEntry *entry = &returned->map.entries[i];
		const ValueEntry *before = value_map_find(given, entry->key);

		if (before != NULL)
			entry->value = restore_types(before->value, entry->value);
	}
	return returned;
}

Value *
intercept_parameter(Call *call, Statement *statement, Value *given)
{
	bool changed;
	Value *parameter = pass_through(call, statement, given, &changed);

	/* One interceptor serves many statements, so a key of its own that is not read is no mistake.
	 */
	if (changed && (statement->strict_parameters || statement->parameter_class != NULL))
		key_guard_drop_unread(statement, given, parameter);
	if (statement->parameter_class != NULL)
		return parameter_object_create(statement->parameter_class, parameter);
	return parameter;
}

Value *
intercept_key(Call *call, const Statement *statement, Value *key)
{
	bool changed;
	Value *parameter = pass_through(call, statement, key, &changed);

	return changed ? restore_types(key, parameter) : key;
}
