/*
 * composite.c
 *	  Fills composites, arrays and domains from objects.
 *
 * A Target describes one place in the type: the type itself, an attribute, or an array's element.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "emit/composite.h"
#include "util/limit.h"
#include "util/words.h"

typedef enum TargetKind
{
	TARGET_SCALAR,
	TARGET_JSON,
	TARGET_ROW,
	TARGET_ARRAY
} TargetKind;

/* How values of one type become a Target's. */
typedef struct Cast
{
	Oid source;
	ExprState *state;
} Cast;

/* For each attribute, the field of one FieldSet that fills it, or NULL. */
typedef struct Pairing
{
	const FieldSet *fields;
	const Field *by_attribute[FLEXIBLE_ARRAY_MEMBER];
} Pairing;

typedef struct Target
{
	TargetKind kind;
	const char *name; /* of the attribute */
	Oid type;
	int32 typmod;
	Oid base; /* under any domains */
	int32 base_typmod;
	void *domain_cache;
	List *casts;

	TupleDesc descriptor; /* ROW */
	List *pairings;
	struct Target **parts; /* a ROW's attributes, or an ARRAY's element */

	int16 element_length; /* ARRAY */
	bool element_by_value;
	char element_align;
} Target;

struct CompositeWriter
{
	Writer *writer;
	MemoryContext memory;
	ExprContext *expression_context;
	Target *root;
	Expansion expansion;

	/* What is being filled, for errors. */
	const char *property;
	const Target *target;
};

static Datum fill(CompositeWriter *composite, Target *target, const Content *content,
				  const char *property, bool *isnull);

static Target *
create_target(CompositeWriter *composite, const char *name, Oid type, int32 typmod)
{
	MemoryContext caller = MemoryContextSwitchTo(composite->memory);
	Target *target = palloc0(sizeof(Target));

	*target = (Target){.name = name, .type = type, .typmod = typmod, .base_typmod = typmod};
	target->base = getBaseTypeAndTypmod(type, &target->base_typmod);
	if (target->base == JSONOID || target->base == JSONBOID)
		target->kind = TARGET_JSON;
	else if (get_typtype(target->base) == TYPTYPE_COMPOSITE)
	{
		target->kind = TARGET_ROW;
		target->descriptor = lookup_rowtype_tupdesc_copy(target->base, -1);
		target->parts = palloc0(target->descriptor->natts * sizeof(Target *));
	}
	else if (type_is_array(target->base))
	{
		target->kind = TARGET_ARRAY;
		target->parts = palloc0(sizeof(Target *));
		get_typlenbyvalalign(get_element_type(target->base), &target->element_length,
							 &target->element_by_value, &target->element_align);
	}
	MemoryContextSwitchTo(caller);
	return target;
}

static Target *
target_part(CompositeWriter *composite, Target *target, int position)
{
	if (target->parts[position] != NULL)
		return target->parts[position];
	if (target->kind == TARGET_ARRAY)
		target->parts[0] = create_target(composite, target->name, get_element_type(target->base),
										 target->base_typmod);
	else
	{
		Form_pg_attribute attribute = TupleDescAttr(target->descriptor, position);

		target->parts[position] = create_target(composite, NameStr(attribute->attname),
												attribute->atttypid, attribute->atttypmod);
	}
	return target->parts[position];
}

/* Every attribute wants its property loaded, except that json takes the reference. */
static void
plan_expansion(CompositeWriter *composite, Target *target, Expansion *expansion)
{
	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	while (target->kind == TARGET_ARRAY)
		target = target_part(composite, target, 0);
	if (target->kind != TARGET_ROW)
		return;

	limit_check_memory(composite->memory, 0);
	expansion->loose = true;
	for (int i = 0; i < target->descriptor->natts; i++)
	{
		Target *part;
		Expansion *child;

		if (TupleDescAttr(target->descriptor, i)->attisdropped ||
			(part = target_part(composite, target, i))->kind == TARGET_JSON)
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
	composite->expression_context = CreateStandaloneExprContext();
	composite->root = create_target(composite, NULL, type, -1);
	plan_expansion(composite, composite->root, &composite->expansion);
	MemoryContextSwitchTo(caller);
	return composite;
}

const Expansion *
composite_expansion(const CompositeWriter *composite)
{
	return &composite->expansion;
}

/* An assignment cast, or else through text, as PL/pgSQL assigns. */
static ExprState *
create_cast(const Target *target, Oid source)
{
	CaseTestExpr *input = makeNode(CaseTestExpr);
	Node *cast;

	input->typeId = source;
	input->typeMod = -1;
	input->collation = get_typcollation(source);
	cast = coerce_to_target_type(NULL, (Node *) input, source, target->type, target->typmod,
								 COERCION_PLPGSQL, COERCE_IMPLICIT_CAST, -1);
	if (cast == NULL)
		ereport(ERROR, errcode(ERRCODE_ERROR_IN_ASSIGNMENT),
				errmsg("cannot cast type %s to %s", format_type_be(source),
					   format_type_be(target->type)));
	assign_expr_collations(NULL, cast);
	return ExecInitExpr(expression_planner((Expr *) cast), NULL);
}

static Datum
cast_datum(CompositeWriter *composite, Target *target, Datum datum, Oid source, bool *isnull)
{
	Cast *cast = NULL;
	ListCell *cell;

	*isnull = false;
	if (source == target->type && target->typmod < 0)
		return datum;

	foreach(cell, target->casts)
		if (((Cast *) lfirst(cell))->source == source)
			cast = lfirst(cell);
	if (cast == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(composite->memory);

		cast = palloc(sizeof(Cast));
		*cast = (Cast){source, create_cast(target, source)};
		target->casts = lappend(target->casts, cast);
		MemoryContextSwitchTo(caller);
	}
	composite->expression_context->caseValue_datum = datum;
	composite->expression_context->caseValue_isNull = false;
	return ExecEvalExpr(cast->state, composite->expression_context, isnull);
}

/* Whether it is a row, or an array of rows, and the Target is the same of another row type. */
static bool
holds_other_rows(const Target *target, const DatumType *type)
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
fill_from_value(CompositeWriter *composite, Target *target, const Content *content, bool *isnull)
{
	const DatumType *type = content->type;
	Value *value;
	Datum datum;

	if (type->format != FORMAT_JSON && type->format != FORMAT_JSONB &&
		!holds_other_rows(target, type))
		return cast_datum(composite, target, content->datum, type->oid, isnull);

	value = value_from_datum(content->datum, type->oid);
	if ((type->oid == RECORDOID || type->oid == RECORDARRAYOID) && has_nameless_fields(value))
		value = value_cstring(OidOutputFunctionCall(
			type->oid == RECORDOID ? F_RECORD_OUT : F_ARRAY_OUT, content->datum));
	datum = value_to_datum(value, target->base, isnull);
	if (!*isnull)
		return cast_datum(composite, target, datum, target->base, isnull);
	return fill(composite, target, &(Content){.kind = CONTENT_NULL}, composite->property, isnull);
}

/* The field with exactly that name, or else the first with one like it. */
static const Field *
find_field(const FieldSet *fields, const char *name)
{
	const Field *alike = NULL;
	ListCell *cell;

	foreach(cell, fields->fields)
	{
		const Field *field = lfirst(cell);

		if (strcmp(field->name, name) == 0)
			return field;
		if (alike == NULL && words_alike(field->name, name))
			alike = field;
	}
	return alike;
}

static const Pairing *
pair_fields(CompositeWriter *composite, Target *target, const FieldSet *fields)
{
	MemoryContext caller;
	Pairing *pairing;
	ListCell *cell;

	foreach(cell, target->pairings)
		if (((Pairing *) lfirst(cell))->fields == fields)
			return lfirst(cell);

	caller = MemoryContextSwitchTo(composite->memory);
	pairing = palloc0(sizeof(Pairing) + target->descriptor->natts * sizeof(Field *));
	pairing->fields = fields;
	for (int i = 0; i < target->descriptor->natts; i++)
		if (!TupleDescAttr(target->descriptor, i)->attisdropped)
			pairing->by_attribute[i] =
				find_field(fields, NameStr(TupleDescAttr(target->descriptor, i)->attname));
	target->pairings = lappend(target->pairings, pairing);
	MemoryContextSwitchTo(caller);
	return pairing;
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

static Datum
fill_row(CompositeWriter *composite, Target *target, const Content *object)
{
	View *view = &composite->writer->view;
	const Pairing *pairing = pair_fields(composite, target, object->fields);
	int natts = target->descriptor->natts;
	Datum *values = palloc(natts * sizeof(Datum));
	bool *nulls = palloc(natts * sizeof(bool));

	view_enter(view, object);
	for (int i = 0; i < natts; i++)
	{
		const Field *field = pairing->by_attribute[i];
		Content content;

		nulls[i] = true;
		if (TupleDescAttr(target->descriptor, i)->attisdropped)
			continue;
		view_attribute(view, object, field, &content);
		values[i] = fill(composite, target_part(composite, target, i), &content,
						 field ? field->name : NULL, &nulls[i]);
	}
	view_leave(view);
	return HeapTupleGetDatum(heap_form_tuple(target->descriptor, values, nulls));
}

static Datum
fill_array(CompositeWriter *composite, Target *target, const Content *list, const char *property)
{
	Target *element = target_part(composite, target, 0);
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
fill_json(Writer *writer, const Target *target, const Content *content)
{
	return target->base == JSONBOID ? emit_jsonb(writer, content, CurrentMemoryContext)
									: emit_json(writer, content, CurrentMemoryContext);
}

static Datum
fill(CompositeWriter *composite, Target *target, const Content *content, const char *property,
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
