/*
 * composite.c
 *	  Fills composites, arrays and domains from objects, matching attributes to properties by name.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

#include "emit/composite.h"
#include "emit/target_type.h"
#include "util/limit.h"
#include "util/words.h"

/* For each attribute, the field of one FieldSet that fills it, or NULL. */
typedef struct AttributeMap
{
	const FieldSet *fields;
	List *left_over; /* the fields that fill none, if the writer is exact */
	const Field *by_attribute[FLEXIBLE_ARRAY_MEMBER];
} AttributeMap;

struct CompositeWriter
{
	Writer *writer;
	MemoryContext memory;
	TargetType *root;
	Expansion expansion;
	bool is_exact;

	/* What is being filled, for errors. */
	const char *property;
	const TargetType *target;
};

static Datum fill(CompositeWriter *composite, TargetType *target, const Content *content,
				  const char *property, bool *isnull);

/* Every attribute wants its property loaded, except that json takes the reference. */
static void
plan_expansion(CompositeWriter *composite, TargetType *target, Expansion *expansion)
{
	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	while (target->kind == TARGET_ARRAY)
		target = target_type_part(target, 0);
	if (target->kind != TARGET_ROW)
		return;

	limit_check_memory(composite->memory, 0);
	expansion->loose = true;
	for (int i = 0; i < target->descriptor->natts; i++)
	{
		TargetType *part;
		Expansion *child;

		if (TupleDescAttr(target->descriptor, i)->attisdropped ||
			(part = target_type_part(target, i))->kind == TARGET_JSON)
			continue;
		child = palloc0(sizeof(Expansion));
		child->name = part->name;
		expansion->children = lappend(expansion->children, child);
		plan_expansion(composite, part, child);
	}
}

CompositeWriter *
composite_writer_create(Writer *writer, Oid type)
{
	MemoryContext caller = MemoryContextSwitchTo(writer->view.memory);
	CompositeWriter *composite = palloc0(sizeof(CompositeWriter));

	if (get_typtype(type) == TYPTYPE_PSEUDO)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("cannot return results as type %s", format_type_be(type)),
				errhint("Give a named type as the template, as in NULL::post_view."));
	composite->writer = writer;
	composite->memory = CurrentMemoryContext;
	composite->root = target_type_create(composite->memory, NULL, type, -1);
	plan_expansion(composite, composite->root, &composite->expansion);
	MemoryContextSwitchTo(caller);
	return composite;
}

void
composite_writer_make_exact(CompositeWriter *composite)
{
	composite->is_exact = true;
}

static void
refuse_loss(const CompositeWriter *composite, const char *detail)
{
	ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			errmsg("type %s does not match the results of its statement",
				   format_type_be(composite->root->type)),
			errdetail_internal("%s", detail), errhint("Run pgbatis.create_api again."));
}

const Expansion *
composite_expansion(const CompositeWriter *composite)
{
	return &composite->expansion;
}

/* Whether it is a row, or an array of rows, and the TargetType is the same of another row type. */
static bool
holds_other_rows(const TargetType *target, const DatumType *type)
{
	if (type->base == target->base)
		return false;
	if (target->kind == TARGET_ROW)
		return type_is_rowtype(type->base);
	return target->kind == TARGET_ARRAY && type_is_rowtype(get_element_type(target->base)) &&
		   type_is_array(type->base) && type_is_rowtype(get_element_type(type->base));
}

/* ROW(a, b) calls its fields f1 and f2. */
static bool
has_nameless_fields(const Value *value)
{
	for (int i = 0; value->kind == VALUE_LIST && i < value->list.count; i++)
		if (has_nameless_fields(value->list.items[i]))
			return true;
	return value->kind == VALUE_MAP && value_map_get(value, "f1", (int) strlen("f1")) != NULL;
}

/* The parts of a json column or of a row are matched by name, or by position if they have none. */
static Datum
fill_from_value(CompositeWriter *composite, TargetType *target, const Content *content,
				bool *isnull)
{
	const DatumType *type = content->type;
	Value *value;
	Datum datum;

	if (type->is_base64 && target->base == BYTEAOID)
		return target_type_cast(
			target,
			DirectFunctionCall2(binary_decode, content->datum, CStringGetTextDatum("base64")),
			BYTEAOID, isnull);
	if (composite->is_exact && !type->is_untyped &&
		!target_type_holds(target->base, target->base_typmod, type->base))
		refuse_loss(composite,
					psprintf("%s is of type %s, which %s may not hold.",
							 composite->property ? psprintf("Property \"%s\"", composite->property)
												 : "The result",
							 format_type_be(type->base),
							 format_type_with_typemod(target->type, target->typmod)));
	if (type->format != FORMAT_JSON && type->format != FORMAT_JSONB &&
		!holds_other_rows(target, type))
		return target_type_cast(target, content->datum, type->oid, isnull);

	value = value_from_datum(content->datum, type->oid);
	if ((type->oid == RECORDOID || type->oid == RECORDARRAYOID) && has_nameless_fields(value))
		value = value_cstring(OidOutputFunctionCall(
			type->oid == RECORDOID ? F_RECORD_OUT : F_ARRAY_OUT, content->datum));
	datum = value_to_datum(value, target->base, isnull);
	if (!*isnull)
		return target_type_cast(target, datum, target->base, isnull);
	return fill(composite, target, &(Content){.kind = CONTENT_NULL}, composite->property, isnull);
}

static List *
fields_left_over(const AttributeMap *attribute_map, int natts)
{
	List *fields = list_copy(attribute_map->fields->fields);

	for (int i = 0; i < natts; i++)
		fields = list_delete_ptr(fields, unconstify(Field *, attribute_map->by_attribute[i]));
	return fields;
}

static const AttributeMap *
map_attributes(CompositeWriter *composite, TargetType *target, const Content *object)
{
	const FieldSet *fields = object->fields;
	bool keeps = !object->object->shape->is_transient;
	MemoryContext caller;
	AttributeMap *attribute_map;
	ListCell *cell;

	foreach(cell, target->attribute_maps)
		if (((AttributeMap *) lfirst(cell))->fields == fields)
			return lfirst(cell);

	caller = MemoryContextSwitchTo(keeps ? composite->memory : CurrentMemoryContext);
	attribute_map = palloc0(sizeof(AttributeMap) + target->descriptor->natts * sizeof(Field *));
	attribute_map->fields = fields;
	for (int i = 0; i < target->descriptor->natts; i++)
		if (!TupleDescAttr(target->descriptor, i)->attisdropped)
			attribute_map->by_attribute[i] =
				words_find_named(fields->fields, offsetof(Field, name),
								 NameStr(TupleDescAttr(target->descriptor, i)->attname), true);
	if (composite->is_exact)
		attribute_map->left_over = fields_left_over(attribute_map, target->descriptor->natts);
	if (keeps)
		target->attribute_maps = lappend(target->attribute_maps, attribute_map);
	MemoryContextSwitchTo(caller);
	return attribute_map;
}

/* What the attribute gets: the property, or the reference of one that is not loaded, or null. */
static void
view_attribute(View *view, const Content *object, const Field *named, Content *content)
{
	const Field *field = named ? view_present(object, named) : NULL;

	content->kind = CONTENT_NULL;
	if (field != NULL)
		view_field(view, object, field, content);
	else if (named != NULL && named->kind == FIELD_NESTED &&
			 object->object->shape->slots[named->slot].lazy &&
			 (object->object->states[named->slot] & SLOT_IS_SET) &&
			 expansion_step(object->expansion, named->name) == NULL)
	{
		content->kind = CONTENT_REFERENCE;
		content->datum = object_values(object->object)[named->slot];
	}
}

/* A lazy reference is the value of its property, and not of the object that lists it. */
static void
check_left_over(CompositeWriter *composite, const Content *object, List *fields)
{
	ListCell *cell;

	foreach(cell, fields)
	{
		const Field *field = lfirst(cell);
		Content content;

		view_attribute(&composite->writer->view, object, field, &content);
		if (content.kind != CONTENT_NULL && field->kind != FIELD_REFERENCES)
			refuse_loss(composite, psprintf("Property \"%s\" has no attribute.", field->name));
	}
}

static Datum
fill_row(CompositeWriter *composite, TargetType *target, const Content *object)
{
	View *view = &composite->writer->view;
	const AttributeMap *attribute_map = map_attributes(composite, target, object);
	int natts = target->descriptor->natts;
	Datum *values = palloc(natts * sizeof(Datum));
	bool *nulls = palloc(natts * sizeof(bool));

	view_enter(view, object);
	if (unlikely(attribute_map->left_over != NIL))
		check_left_over(composite, object, attribute_map->left_over);
	for (int i = 0; i < natts; i++)
	{
		const Field *field = attribute_map->by_attribute[i];
		Content content;

		nulls[i] = true;
		if (TupleDescAttr(target->descriptor, i)->attisdropped)
			continue;
		view_attribute(view, object, field, &content);
		values[i] = fill(composite, target_type_part(target, i), &content,
						 field ? field->name : NULL, &nulls[i]);
	}
	view_leave(view);
	return HeapTupleGetDatum(heap_form_tuple(target->descriptor, values, nulls));
}

static Datum
fill_array(CompositeWriter *composite, TargetType *target, const Content *list,
		   const char *property)
{
	TargetType *element = target_type_part(target, 0);
	int length = (int) view_list_length(list);
	int lower_bound = 1;
	Datum *values = palloc(length * sizeof(Datum));
	bool *nulls = palloc(length * sizeof(bool));
	int count = 0;

	limit_check_memory(CurrentMemoryContext,
					   MemoryContextMemAllocated(composite->writer->charged, true));
	object_list_foreach(member, list->object)
	{
		Content content;

		if (!view_member(&composite->writer->view, list, member, &content))
			continue;
		values[count] = fill(composite, element, &content, property, &nulls[count]);
		count++;
	}
	return PointerGetDatum(construct_md_array(values, nulls, 1, &length, &lower_bound,
											  element->type, target->element_length,
											  target->element_by_value, target->element_align));
}

static Datum
fill_json(Writer *writer, const TargetType *target, const Content *content)
{
	return target->base == JSONBOID ? emit_jsonb(writer, content, CurrentMemoryContext)
									: emit_json(writer, content, CurrentMemoryContext);
}

static Datum
fill(CompositeWriter *composite, TargetType *target, const Content *content, const char *property,
	 bool *isnull)
{
	Datum datum = (Datum) 0;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	composite->property = property;
	composite->target = target;
	*isnull = content->kind == CONTENT_NULL;

	if (*isnull)
		datum = (Datum) 0;
	else if (target->kind == TARGET_JSON)
		datum = fill_json(composite->writer, target, content);
	else if (content->kind == CONTENT_VALUE)
		return fill_from_value(composite, target, content, isnull);
	else if (content->kind == CONTENT_OBJECT && target->kind == TARGET_ROW)
		datum = fill_row(composite, target, content);
	else if (content->kind == CONTENT_LIST && target->kind == TARGET_ARRAY)
		datum = fill_array(composite, target, content, property);
	else
		ereport(ERROR, errcode(ERRCODE_ERROR_IN_ASSIGNMENT),
				errmsg("%s is not a value of type %s",
					   content->kind == CONTENT_LIST ? "an array" : "an object",
					   format_type_be(target->type)));

	if (target->type != target->base)
	{
		composite->property = property;
		composite->target = target;
		domain_check(datum, *isnull, target->type, &target->domain_cache, composite->memory);
	}
	return datum;
}

Datum
emit_composite(CompositeWriter *composite, const Content *content, bool *isnull)
{
	MemoryContext caller = CurrentMemoryContext;
	volatile Datum datum = (Datum) 0;

	PG_TRY();
	{
		datum = fill(composite, composite->root, content, NULL, isnull);
	}
	PG_CATCH();
	{
		const char *attribute = composite->target->name;

		if (attribute == NULL)
			error_blame(caller, "result does not fit the template");
		if (composite->property == NULL)
			error_blame(caller, "attribute \"%s\" has no property", attribute);
		error_blame(caller, "property \"%s\" does not fit attribute \"%s\"", composite->property,
					attribute);
	}
	PG_END_TRY();
	return datum;
}
