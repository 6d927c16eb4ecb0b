/*
 * shape.h
 *	  The layout that all objects from one result map and one row type share.
 *
 * An object is an array of slots, one for each mapping that applies.  Its fields are the names
 * under which slots are written.  They form a tree, since a dotted property makes objects on the
 * way, and several slots may compete for one name.  Shapes live in the memory of their plan.
 */
#ifndef PGBATIS_SHAPE_H
#define PGBATIS_SHAPE_H

#include "compat.h"
#include "mapper/model.h"

#define ANCESTOR_KEY "$ref"
#define REFERENCES_KEY "$lazy"

/* The types that the writers know without the server's help. */
typedef enum DatumFormat
{
	FORMAT_INT2,
	FORMAT_INT4,
	FORMAT_INT8,
	FORMAT_BOOL,
	FORMAT_NUMERIC,
	FORMAT_TEXT,
	FORMAT_UUID,
	FORMAT_DATETIME,
	FORMAT_JSON,
	FORMAT_JSONB,
	FORMAT_OTHER
} DatumFormat;

typedef struct DatumType
{
	Oid oid;
	Oid base; /* under any domains */
	DatumFormat format;
	int16 length;
	bool by_value;
	uint8 unused_bits; /* if by value: at the top of a 64-bit word, where they can be anything */
	bool is_base64;	   /* text that stands for bytes */
	bool is_untyped;   /* jsonb from an interceptor, which stands for a value of any type */
} DatumType;

/* A value that is passed by value, as a number that is the same for the same value. */
static inline int64
datum_word(Datum datum, const DatumType *type)
{
	return (int64) ((uint64) datum << type->unused_bits);
}

/* The bytes of a value that is passed by reference, and their number. */
static inline Size
datum_bytes(Datum datum, const DatumType *type, const char **bytes)
{
	*bytes = DatumGetPointer(datum);
	if (type->length > 0)
		return type->length;
	if (type->length == -2)
		return strlen(*bytes) + 1;
	*bytes = VARDATA_ANY(DatumGetPointer(datum));
	return VARSIZE_ANY_EXHDR(DatumGetPointer(datum));
}

extern DatumType datum_type(Oid oid);

typedef enum SlotKind
{
	SLOT_VALUE,	   /* a Datum, detoasted */
	SLOT_CHILDREN, /* an ObjectList */
	SLOT_DEFERRED  /* a DeferredLoad */
} SlotKind;

typedef struct Slot
{
	SlotKind kind;
	DatumType type; /* VALUE */
	bool many;		/* an array, and not the last child or the only result */
	bool lazy;		/* REQUEST */
	bool set_null;	/* REQUEST: finding nothing gives null, and not no property */
	bool distinct;	/* REQUEST: of equal scalars only the first is written */
} Slot;

typedef struct Field Field;

typedef struct FieldSet
{
	List *fields;			 /* in the order of their mappings */
	List *sorted;			 /* in jsonb's order */
	struct Stencil *stencil; /* the jsonb writer keeps this here, in the memory of the lists */
} FieldSet;

typedef enum FieldKind
{
	FIELD_VALUE,	  /* a slot of kind VALUE */
	FIELD_NESTED,	  /* a slot of another kind */
	FIELD_GROUP,	  /* the object that dotted properties make */
	FIELD_REFERENCES, /* REFERENCES_KEY: a group of the next kind */
	FIELD_REFERENCE,  /* a lazy slot, while it is not loaded */
	FIELD_DISTANCE	  /* ANCESTOR_KEY */
} FieldKind;

/* So that a short name can be copied with one move. */
#define PADDED_NAME_SIZE 32

struct Field
{
	FieldKind kind;
	int slot;		  /* of a group: its first */
	uint8 doubt;	  /* it is present if its slot has a state, and none of these bits in that */
	const char *name; /* readable for PADDED_NAME_SIZE bytes at least, as is the next */
	int length;
	int json_length;
	const char *json; /* the quoted name and a colon */
	FieldSet members; /* of a group */
	Field *shadowed;  /* has the same name, and counts if this one is absent */
};

typedef enum ShapeKind
{
	SHAPE_OBJECT,
	SHAPE_SINGLE, /* its first slot is all there is to write */
	SHAPE_NULL,
	SHAPE_ANCESTOR, /* stands for an object that contains it, which its first slot points to */
	SHAPE_ALIAS		/* likewise for an object from a later result set */
} ShapeKind;

typedef struct Shape
{
	ShapeKind kind;
	int nslots;
	Slot *slots;
	int values_offset; /* in an object */
	int size;		   /* of an object */
	FieldSet fields;
	FieldSet identity; /* what is written for an object that is met inside itself */

	/* The slots that tell objects apart. */
	int nkeys;
	int *key_slots;

	bool is_transient; /* it goes with its objects, so nothing may be kept under its address */
} Shape;

/* The state of a slot: 0 if its property is absent, else one of the first two and any flags. */
#define SLOT_IS_NULL 0x01
#define SLOT_IS_SET 0x02
#define LIST_UNSORTED 0x04	  /* its keys are not known to ascend */
#define LIST_INDEXED 0x08	  /* its members are in the fold's hash table */
#define LIST_PROVISIONAL 0x10 /* a member may turn out not to exist */

/* Flags of an object. */
#define OBJECT_KEYED 0x01		/* later rows can be told to belong to it */
#define OBJECT_PROVISIONAL 0x02 /* exists only if one of its nested selects finds something */
#define OBJECT_VANISHED 0x04	/* was provisional, and none did */
#define OBJECT_REPEATED 0x08	/* a scalar that equals an earlier one of its list */

/* These are for an object that interceptors are shown, which is then replaced. */
#define OBJECT_WITHHELD 0x10	/* its nested selects seem absent */
#define OBJECT_HAS_SELECTS 0x20 /* it, or an object that is joined into it */
#define OBJECT_WAS_PROVISIONAL 0x40

typedef struct GraphObject
{
	const Shape *shape;
	struct GraphObject *next; /* in its list, which is a ring */
	uint32 position;		  /* in its list, from 1 */
	uint8 flags;
	uint8 states[FLEXIBLE_ARRAY_MEMBER];
	/* the slots' Datums follow at shape->values_offset */
} GraphObject;

#define VALUES_OFFSET(nslots) MAXALIGN(offsetof(GraphObject, states) + (nslots))
#define FIXED_SHAPE(shape_kind, count)                                                             \
	.kind = (shape_kind), .nslots = (count), .values_offset = VALUES_OFFSET(count),                \
	.size = VALUES_OFFSET(count) + (count) * sizeof(Datum)

extern const Shape null_shape;
extern const Shape ancestor_shape;
extern const Shape alias_shape;

/* A single slot for a DeferredLoad whose results are an array. */
extern const Shape list_shape;

/* Returns the slot's number.  A later slot wins over an earlier one with the same property. */
extern int shape_add_slot(Shape *shape, Slot slot);
extern void shape_add_key(Shape *shape, int slot);
extern void shape_add_property(Shape *shape, const char *property, int slot, bool is_id);

/* The same for a property that is given as the names of its groups and its own. */
extern void shape_add_path(Shape *shape, List *names, int slot, bool is_id);
extern void shape_finish(Shape *shape);

#endif
