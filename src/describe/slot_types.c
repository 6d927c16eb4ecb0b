/*
 * slot_types.c
 *	  Decides which fields are sure to be present, by the rules of emit/view.c.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"

#include "describe/slot_types.h"

static inline char *
place_of(const MappedObject *object, const Field *field)
{
	return psprintf("%s %s", object->name, field->name);
}

static MappedObject *
group_of(MappedObject *object, const Field *field)
{
	return value_type_object(&mapped_object_property(object, field->name)->value, NULL,
							 place_of(object, field));
}

static void
add_fields(MappedObject *object, const FieldSet *set, SlotType *slots)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, set->fields)
		for (const Field *field = lfirst(cell); field != NULL; field = field->shadowed)
		{
			ValueType *type = &mapped_object_property(object, field->name)->value;

			if (field->kind == FIELD_GROUP || field->kind == FIELD_REFERENCES)
				add_fields(group_of(object, field), &field->members, slots);
			else if (field->kind == FIELD_REFERENCE)
				type->is_reference = true;
			else if (field->kind == FIELD_DISTANCE)
				value_type_add_scalar(type, (ScalarType){{INT4OID, -1}});
			else
				slots[field->slot].types = lappend(slots[field->slot].types, type);
			if (field->kind == FIELD_NESTED)
				slots[field->slot].place = place_of(object, field);
		}
}

SlotType *
slot_types_begin(MappedObject *object, const Shape *shape)
{
	SlotType *slots = palloc0(shape->nslots * sizeof(SlotType));

	for (int i = 0; i < shape->nslots; i++)
		slots[i].place = object->name;
	add_fields(object, &shape->fields, slots);
	add_fields(object->identity, &shape->identity, slots);
	return slots;
}

/* Returns whether any field is sure to be more than a null, which makes a group present. */
static bool
count_fields(MappedObject *object, const FieldSet *set, const SlotType *slots)
{
	bool has_value = false;
	ListCell *cell;

	check_stack_depth();
	object->nways++;
	foreach(cell, set->fields)
	{
		const Field *first = lfirst(cell);
		bool is_present = false;

		for (const Field *field = first; field != NULL; field = field->shadowed)
			if (field->kind == FIELD_VALUE || field->kind == FIELD_NESTED)
			{
				is_present |= slots[field->slot].is_present;
				has_value |= slots[field->slot].has_value;
			}
			else if (field->kind == FIELD_DISTANCE ||
					 (field->kind != FIELD_REFERENCE &&
					  count_fields(group_of(object, field), &field->members, slots)))
				is_present = has_value = true;
		mapped_object_property(object, first->name)->npresent += is_present;
	}
	return has_value;
}

void
slot_types_end(MappedObject *object, const Shape *shape, SlotType *slots)
{
	count_fields(object, &shape->fields, slots);
	count_fields(object->identity, &shape->identity, slots);
	pfree(slots);
}
