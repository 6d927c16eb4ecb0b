/*
 * reflector.c
 *	  Follows the names of properties through declared classes.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "reflection/reflector.h"
#include "util/words.h"

const char *
reflector_title(const JavaClass *java_class)
{
	return psprintf(java_class->kind == CLASS_ARGUMENTS ? "the method of \"%s\"" : "class %s",
					java_class->name);
}

const char *
reflector_hint(const JavaClass *owner, const char *name)
{
	List *names = NIL;
	const char *closest = NULL;
	ListCell *cell;

	if (owner->kind == CLASS_ARGUMENTS && owner->positions == NIL &&
		strncmp(name, POSITION_PREFIX, strlen(POSITION_PREFIX)) == 0)
		return "For param1, param2 and so on, declare the \"order\" of the parameters.";
	foreach(cell, owner->properties)
	{
		const char *candidate = ((Property *) lfirst(cell))->name;

		names = lappend(names, unconstify(char *, candidate));
		closest = words_alike(candidate, name) ? candidate : closest;
	}
	closest = closest ? closest : words_closest(words_excerpt(name), names);
	return closest ? psprintf("Perhaps you meant \"%s\".", closest)
				   : "If the Java code has changed, load its types again.";
}

Fault *
reflector_no_property(const JavaClass *owner, const char *name, Place place)
{
	return fault_make(place, ERRCODE_UNDEFINED_COLUMN, "unknown-property",
					  reflector_hint(owner, name), "%s has no %s \"%s\"", reflector_title(owner),
					  owner->kind == CLASS_ARGUMENTS ? "parameter" : "property",
					  words_excerpt(name));
}

const JavaClass *
reflector_erasure(const JavaClass *java_class)
{
	const JavaClass *raw;

	if (java_class == NULL || java_class->kind != CLASS_BEAN || !strchr(java_class->name, '<'))
		return java_class;
	raw = type_registry_class(java_class->registry,
							  pnstrdup(java_class->name, strcspn(java_class->name, "<")));
	return raw->is_described ? raw : java_class;
}

Setter
reflector_setter(const JavaClass *owner, const char *path, Place place)
{
	for (const char *step = path; class_has_properties(owner); step++)
	{
		int length = (int) strcspn(step, ".[");
		const Property *property = class_property(owner, step, length);

		if (property == NULL)
			return (Setter){.fault = reflector_no_property(owner, pnstrdup(step, length), place)};
		step += length;
		if (*step == '\0' && property->is_computed)
			return (Setter){.fault =
								fault_make(place, ERRCODE_UNDEFINED_COLUMN, "unknown-property",
										   "It has only a getter.", "%s has no setter for \"%s\"",
										   reflector_title(owner), property->name)};
		owner = property_class(owner, property);
		owner = owner->storage ? owner : reflector_erasure(owner);
		if (*step != '.')
			return (Setter){path, *step == '\0' ? owner : NULL};
	}
	return (Setter){path};
}

static const Property *
find_in_any_case(const JavaClass *owner, const char *name)
{
	const Property *exact = class_property(owner, name, (int) strlen(name));
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, exact ? NIL : owner->properties)
		if (pg_strcasecmp(((Property *) lfirst(cell))->name, name) == 0)
			return lfirst(cell);
	return exact;
}

Setter
reflector_find(const JavaClass *owner, const char *label, bool drop_underscores)
{
	char *name = palloc(strlen(label) + 1);
	char *end = name;
	const Property *property = NULL;
	const char *path = NULL;
	ListCell *cell;

	for (; *label != '\0'; label++)
		if (*label != '_' || !drop_underscores)
			*end++ = *label;
	*end = '\0';

	foreach(cell, words_split(name, "."))
	{
		property = class_has_properties(owner) ? find_in_any_case(owner, lfirst(cell)) : NULL;
		if (property == NULL || property->is_computed || property->is_read_only)
			return (Setter){0};
		path = path ? psprintf("%s.%s", path, property->name) : property->name;
		owner = property_class(owner, property);
		owner = owner->storage ? owner : reflector_erasure(owner);
	}
	return (Setter){path, owner};
}

bool
reflector_same_erasure(const JavaClass *a, const JavaClass *b)
{
	Size length = strcspn(a->name, "<");

	if (a->kind == CLASS_ARRAY && b->kind == CLASS_ARRAY)
		return reflector_same_erasure(a->element, b->element);
	if (a->kind >= CLASS_MAP || b->kind >= CLASS_MAP)
		return a->kind == b->kind;
	return length == strcspn(b->name, "<") && strncmp(a->name, b->name, length) == 0;
}
