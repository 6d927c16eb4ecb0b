/*
 * slot_types.h
 *	  Turns what is known of a shape's slots into the properties of a MappedObject.  Private to
 *	  this folder.
 */
#ifndef PGBATIS_SLOT_TYPES_H
#define PGBATIS_SLOT_TYPES_H

#include "describe/value_type.h"
#include "graph/shape.h"

typedef struct SlotType
{
	List *types;	   /* the ValueTypes of the properties that show it, for the caller to widen */
	const char *place; /* for the names of its objects */

	/* The caller sets what is sure. */
	bool is_present; /* if only as a null */
	bool has_value;
	bool finds_object; /* it makes the object exist */
} SlotType;

/* Adds the shape's fields to the object, and returns a SlotType for each slot. */
extern SlotType *slot_types_begin(MappedObject *object, const Shape *shape);

/* Counts this as one way to make the object, and frees the SlotTypes. */
extern void slot_types_end(MappedObject *object, const Shape *shape, SlotType *slots);

/* A slot with children or a nested select has one property at most. */
static inline ValueType *
slot_nested_type(const SlotType *slot)
{
	return slot->types ? linitial(slot->types) : palloc0(sizeof(ValueType));
}

#endif
