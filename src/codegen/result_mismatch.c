/*
 * result_mismatch.c
 *	  Tells ahead of any call what an exact writer of emit/composite.c would refuse.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "codegen/result_types.h"
#include "describe/result_model.h"
#include "emit/target_type.h"
#include "graph/shape.h"
#include "util/words.h"

static const char *value_mismatch(const ValueType *value, TargetType *target, const char *path);

static const char *
cannot_hold(const TargetType *target, const char *path)
{
	return psprintf("%s cannot hold %s", format_type_with_typemod(target->type, target->typmod),
					path ? psprintf("property \"%s\"", path) : "its results");
}

static TargetType *
find_attribute(TargetType *row, const char *property)
{
	for (int i = 0; i < row->descriptor->natts; i++)
		if (!TupleDescAttr(row->descriptor, i)->attisdropped &&
			words_alike(NameStr(TupleDescAttr(row->descriptor, i)->attname), property))
			return target_type_part(row, i);
	return NULL;
}

static const char *
object_mismatch(const MappedObject *object, TargetType *target, const char *path)
{
	const char *mismatch = NULL;
	List *filled = NIL;

	if (target->kind != TARGET_ROW || object->is_open)
		return cannot_hold(target, path);
	for (int i = 0; mismatch == NULL && i < list_length(object->properties); i++)
	{
		const PropertyType *property = list_nth(object->properties, i);
		const char *inner = path ? psprintf("%s.%s", path, property->name) : property->name;
		TargetType *attribute = find_attribute(target, property->name);

		if (value_type_is_empty(&property->value) || strcmp(property->name, REFERENCES_KEY) == 0)
			continue;
		if (attribute == NULL || list_member_ptr(filled, attribute))
			return psprintf("%s has no attribute for property \"%s\"", format_type_be(target->type),
							inner);
		filled = lappend(filled, attribute);
		mismatch = value_mismatch(&property->value, attribute, inner);
	}
	return mismatch;
}

/* It ends, although the model has cycles, because no composite contains itself. */
static const char *
value_mismatch(const ValueType *value, TargetType *target, const char *path)
{
	const char *mismatch = NULL;
	ListCell *cell;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (target->kind == TARGET_JSON)
		return NULL;
	if (value->is_open || value->ancestors || (value->element && target->kind != TARGET_ARRAY))
		return cannot_hold(target, path);
	foreach(cell, value->scalars)
		if (!target_type_holds(target->base, target->base_typmod, scalar_base_type(lfirst(cell))))
			return cannot_hold(target, path);
	if (value->element != NULL)
		mismatch = value_mismatch(value->element, target_type_part(target, 0), path);
	for (int i = 0; mismatch == NULL && i < list_length(value->objects); i++)
		mismatch = object_mismatch(list_nth(value->objects, i), target, path);
	return mismatch;
}

const char *
result_type_mismatch(const Statement *statement, Oid type)
{
	if (type == JSONBOID)
		return NULL;
	return value_mismatch(result_model_of(result_model_create(), statement),
						  target_type_create(CurrentMemoryContext, NULL, type, -1), NULL);
}
