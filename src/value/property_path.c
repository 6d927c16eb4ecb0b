/*
 * property_path.c
 *	  Parses property paths, and reads and writes values along them.
 */
#include "postgres.h"

#include "value/property_path.h"

/* More digits than this may not fit an int. */
#define MAX_INDEX_DIGITS 9

static PathStep
make_step(const char *name, int length, bool bracketed)
{
	PathStep step = {pnstrdup(name, length), length, -1, bracketed};

	if (strspn(step.name, "0123456789") == (size_t) length)
		step.index = length > MAX_INDEX_DIGITS ? PG_INT32_MAX : (int) strtol(step.name, NULL, 10);
	return step;
}

/* Adds the step at *next and moves past it.  Returns what is wrong, or NULL. */
static const char *
parse_step(PropertyPath *path, const char **next)
{
	const char *start = *next;
	bool bracketed = *start == '[';
	int length;

	if (bracketed || (*start == '.' && path->nsteps > 0))
		start++;
	else if (path->nsteps > 0)
		return "a \".\" or \"[\" is missing";
	length = (int) strcspn(start, bracketed ? "[]" : ".[]");
	if (bracketed && start[length] != ']')
		return "a \"]\" is missing";
	if (length == 0)
		return "a name is missing";
	path->steps[path->nsteps++] = make_step(start, length, bracketed);
	*next = start + length + bracketed;
	return NULL;
}

PropertyPath *
path_parse(const char *text, const char **problem)
{
	const char *next;
	Size most = 1;
	PropertyPath *path;

	for (next = text; *next; next++)
		most += *next == '.' || *next == '[';
	path = value_alloc(offsetof(PropertyPath, steps) + most * sizeof(PathStep));
	path->text = pstrdup(text);
	path->nsteps = 0;
	next = text;
	do
	{
		const char *fault = parse_step(path, &next);

		if (fault)
		{
			*problem = psprintf("In the property path \"%s\", %s.", text, fault);
			return NULL;
		}
	} while (*next);
	return path;
}

static void
report_no_property(const Value *value, const PropertyPath *path, const PathStep *step)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("cannot follow property path \"%s\"", path->text),
			errdetail("The value before \"%s\" is %s, which has no such property.", step->name,
					  value_kind_name(value)));
}

static Value **
list_slot(const Value *list, const PropertyPath *path, const PathStep *step)
{
	if (list->kind != VALUE_LIST || step->index < 0)
		report_no_property(list, path, step);
	if (step->index >= list->list.count)
		ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
				errmsg("index %s is out of range in property path \"%s\"", step->name, path->text),
				errdetail("The list has a size of %d.", list->list.count));
	return &list->list.items[step->index];
}

static Value *
follow_step(Value *value, const PropertyPath *path, const PathStep *step)
{
	Value *member = value_class_member(value, step->name, step->length, false);

	if (member != NULL)
		return member;
	if (value->kind == VALUE_MAP)
	{
		member = value_map_get(value, step->name, step->length);
		return member ? member : value_null();
	}
	if (value->kind == VALUE_ENTRY && strcmp(step->name, "key") == 0)
		return value->entry.key;
	if (value->kind == VALUE_ENTRY && strcmp(step->name, "value") == 0)
		return value->entry.value;
	return *list_slot(value, path, step);
}

Value *
path_get(Value *value, const PropertyPath *path, int first)
{
	for (int i = first; i < path->nsteps && value->kind != VALUE_NULL; i++)
		value = follow_step(value, path, &path->steps[i]);
	return value;
}

bool
path_is_absent(Value *value, const PropertyPath *path, int first)
{
	for (int i = first; i < path->nsteps && value->kind != VALUE_NULL; i++)
	{
		const PathStep *step = &path->steps[i];

		if (value->kind == VALUE_MAP && value_map_get(value, step->name, step->length) == NULL)
			return true;
		value = follow_step(value, path, step);
	}
	return false;
}

bool
value_is_like_name(const Value *key, const char *name)
{
	if (key->kind != VALUE_STRING)
		return false;
	for (int i = 0; i < key->string.length; i++)
	{
		if (key->string.data[i] == '_')
			continue;
		while (*name == '_')
			name++;
		if (pg_ascii_tolower(key->string.data[i]) != pg_ascii_tolower(*name++))
			return false;
	}
	return name[strspn(name, "_")] == '\0';
}

static void
store_step(Value *target, const PropertyPath *path, const PathStep *step, Value *value)
{
	if (target->kind == VALUE_MAP)
		value_map_put(target, step->name, step->length, value);
	else
		*list_slot(target, path, step) = value;

	/* The Datum that it was read from no longer says the same. */
	target->sql_type = InvalidOid;
}

void
path_set(Value *target, const PropertyPath *path, int first, Value *value)
{
	Assert(first < path->nsteps);
	for (int i = first; i < path->nsteps - 1; i++)
	{
		Value *member = follow_step(target, path, &path->steps[i]);

		if (member->kind == VALUE_NULL)
			member = value_map();
		store_step(target, path, &path->steps[i], member);
		target = member;
	}
	store_step(target, path, &path->steps[path->nsteps - 1], value);
}
