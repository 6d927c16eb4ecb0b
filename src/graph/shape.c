/*
 * shape.c
 *	  Builds shapes in the current memory context.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/json.h"
#include "utils/lsyscache.h"

#include "graph/shape.h"

static Slot list_slot = {.kind = SLOT_DEFERRED, .many = true};

const Shape null_shape = {FIXED_SHAPE(SHAPE_NULL, 0)};
const Shape ancestor_shape = {FIXED_SHAPE(SHAPE_ANCESTOR, 1)};
const Shape alias_shape = {FIXED_SHAPE(SHAPE_ALIAS, 1)};
const Shape list_shape = {FIXED_SHAPE(SHAPE_SINGLE, 1), .slots = &list_slot};

static DatumFormat
format_of(Oid base)
{
	switch (base)
	{
		case INT2OID:
			return FORMAT_INT2;
		case INT4OID:
			return FORMAT_INT4;
		case INT8OID:
			return FORMAT_INT8;
		case BOOLOID:
			return FORMAT_BOOL;
		case NUMERICOID:
			return FORMAT_NUMERIC;
		case TEXTOID:
		case VARCHAROID:
		case BPCHAROID:
			return FORMAT_TEXT;
		case UUIDOID:
			return FORMAT_UUID;
		case DATEOID:
		case TIMESTAMPOID:
		case TIMESTAMPTZOID:
			return FORMAT_DATETIME;
		case JSONOID:
			return FORMAT_JSON;
		case JSONBOID:
			return FORMAT_JSONB;
		default:
			return FORMAT_OTHER;
	}
}

DatumType
datum_type(Oid oid)
{
	DatumType type = {.oid = oid, .base = getBaseType(oid)};

	type.format = format_of(type.base);
	get_typlenbyval(oid, &type.length, &type.by_value);
	type.unused_bits = type.by_value ? 64 - type.length * BITS_PER_BYTE : 0;
	return type;
}

/* Makes room for one more element.  The capacity is the next power of two. */
static void *
grow_array(void *array, int count, Size element_size)
{
	if (count == 0)
		return palloc(element_size);
	return (count & (count - 1)) == 0 ? repalloc(array, element_size * 2 * count) : array;
}

int
shape_add_slot(Shape *shape, Slot slot)
{
	shape->slots = grow_array(shape->slots, shape->nslots, sizeof(Slot));
	shape->slots[shape->nslots] = slot;
	return shape->nslots++;
}

void
shape_add_key(Shape *shape, int slot)
{
	shape->key_slots = grow_array(shape->key_slots, shape->nkeys, sizeof(int));
	shape->key_slots[shape->nkeys++] = slot;
}

static char *
padded_copy(const char *name, int length)
{
	return memcpy(palloc0(Max(length + 1, PADDED_NAME_SIZE)), name, length);
}

static Field *
create_field(FieldKind kind, const char *name, int slot)
{
	Field *field = palloc0(sizeof(Field));
	StringInfoData json;

	initStringInfo(&json);
	escape_json(&json, name);
	appendStringInfoChar(&json, ':');
	field->kind = kind;
	field->slot = slot;
	field->doubt = PG_UINT8_MAX;
	field->length = (int) strlen(name);
	field->name = padded_copy(name, field->length);
	field->json = padded_copy(json.data, json.len);
	field->json_length = json.len;
	pfree(json.data);
	return field;
}

/* Groups of one name are one group; other fields of one name queue up, latest slot first. */
static Field *
add_field(FieldSet *set, FieldKind kind, const char *name, int slot)
{
	bool is_group = kind == FIELD_GROUP || kind == FIELD_REFERENCES;
	Field *field;
	Field **link = NULL;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, set->fields)
		if (strcmp(((Field *) lfirst(cell))->name, name) == 0)
			link = (Field **) &lfirst(cell);
	if (link == NULL)
	{
		set->fields = lappend(set->fields, create_field(kind, name, slot));
		return llast(set->fields);
	}

	for (field = *link; field != NULL; field = field->shadowed)
		if (field->kind == kind && (is_group || field->slot == slot))
			return field;
	while (*link != NULL && (*link)->slot > slot)
		link = &(*link)->shadowed;
	field = create_field(kind, name, slot);
	field->shadowed = *link;
	*link = field;
	return field;
}

static uint8
doubt_about(const Slot *slot)
{
	if (slot->kind == SLOT_VALUE || (slot->many && !slot->lazy))
		return 0;
	return slot->kind == SLOT_CHILDREN ? LIST_PROVISIONAL : PG_UINT8_MAX;
}

static void
add_path(FieldSet *set, List *names, int slot, const Slot *description)
{
	const char *property = llast(names);

	for (int i = 0; i < list_length(names) - 1; i++)
		set = &add_field(set, FIELD_GROUP, list_nth(names, i), slot)->members;
	add_field(set, description->kind == SLOT_VALUE ? FIELD_VALUE : FIELD_NESTED, property, slot)
		->doubt = doubt_about(description);
	if (description->lazy)
		add_field(&add_field(set, FIELD_REFERENCES, REFERENCES_KEY, slot)->members, FIELD_REFERENCE,
				  property, slot);
}

void
shape_add_path(Shape *shape, List *names, int slot, bool is_id)
{
	add_path(&shape->fields, names, slot, &shape->slots[slot]);
	if (is_id && shape->slots[slot].kind == SLOT_VALUE)
		add_path(&shape->identity, names, slot, &shape->slots[slot]);
}

void
shape_add_property(Shape *shape, const char *property, int slot, bool is_id)
{
	List *names = NIL;
	const char *dot;

	while ((dot = strchr(property, '.')) != NULL && dot != property && dot[1] != '\0')
	{
		names = lappend(names, pnstrdup(property, dot - property));
		property = dot + 1;
	}
	names = lappend(names, unconstify(char *, property));
	shape_add_path(shape, names, slot, is_id);
	list_free(names);
}

static int
compare_fields(const ListCell *left, const ListCell *right)
{
	const Field *a = lfirst(left);
	const Field *b = lfirst(right);

	return a->length != b->length ? a->length - b->length : memcmp(a->name, b->name, a->length);
}

static void
sort_fields(FieldSet *set)
{
	ListCell *cell;

	check_stack_depth();
	set->sorted = list_copy(set->fields);
	list_sort(set->sorted, compare_fields);
	foreach(cell, set->fields)
		for (Field *field = lfirst(cell); field != NULL; field = field->shadowed)
			sort_fields(&field->members);
}

void
shape_finish(Shape *shape)
{
	List *ids = shape->identity.fields;

	/* The distance goes first, and wins over an id of its name. */
	add_field(&shape->identity, FIELD_DISTANCE, ANCESTOR_KEY, shape->nslots);
	if (ids != NIL && ((Field *) llast(shape->identity.fields))->kind == FIELD_DISTANCE)
	{
		Field *distance = llast(shape->identity.fields);

		shape->identity.fields = lcons(distance, list_delete_last(shape->identity.fields));
	}
	sort_fields(&shape->fields);
	sort_fields(&shape->identity);
	shape->values_offset = VALUES_OFFSET(shape->nslots);
	shape->size = shape->values_offset + shape->nslots * (int) sizeof(Datum);
}
