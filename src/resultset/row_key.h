/*
 * row_key.h
 *	  Finds the member of a list that has a row's key.
 *
 * Rows mostly come in order, so the last member is tried first, and a key that is larger than all
 * before it is known to be new.  A short list is searched.  Only a long list whose keys come out of
 * order goes into a hash table.  Keys are compared by their bytes, as Java compares their values.
 */
#ifndef PGBATIS_ROW_KEY_H
#define PGBATIS_ROW_KEY_H

#include "compat.h"
#include "graph/graph.h"

typedef struct SiblingIndex
{
	struct siblings_hash *table; /* made when first needed */
	MemoryContext memory;
} SiblingIndex;

/* A list, as the slot that holds it. */
typedef struct Siblings
{
	Datum *list;
	uint8 *state;
	const void *owner; /* what tells it from other lists in the index */
} Siblings;

static inline Siblings
siblings_of(GraphObject *parent, int slot)
{
	return (Siblings){&object_values(parent)[slot], &parent->states[slot], &parent->states[slot]};
}

extern int compare_datum_bytes(Datum a, Datum b, const DatumType *type);

/* Compares a row's key with that of an object of the same shape, in an order of our own. */
static inline int
key_compare(const NullableDatum *key, const GraphObject *object)
{
	const Shape *shape = object->shape;

	for (int i = 0; i < shape->nkeys; i++)
	{
		int slot = shape->key_slots[i];
		bool stored_null = object->states[slot] != SLOT_IS_SET;
		Datum stored = object_values(object)[slot];
		int order;

		/* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Branch): a key has shape->nkeys parts */
		if (unlikely(key[i].isnull || stored_null))
			order = key[i].isnull - stored_null;
		else if (shape->slots[slot].type.by_value)
		{
			int64 word = datum_word(key[i].value, &shape->slots[slot].type);
			int64 stored_word = datum_word(stored, &shape->slots[slot].type);

			order = (word > stored_word) - (word < stored_word);
		}
		else
			order = compare_datum_bytes(key[i].value, stored, &shape->slots[slot].type);
		if (order != 0)
			return order;
	}
	return 0;
}

extern GraphObject *siblings_search(SiblingIndex *index, Siblings siblings, const Shape *shape,
									const NullableDatum *key);
extern void siblings_index_last(SiblingIndex *index, Siblings siblings);
extern void siblings_forget(SiblingIndex *index);

/* Returns NULL if no member has the shape and the key.  Call it before adding a keyed member. */
static inline GraphObject *
siblings_find(SiblingIndex *index, Siblings siblings, const Shape *shape, const NullableDatum *key)
{
	GraphObject *last = (GraphObject *) DatumGetPointer(*siblings.list);

	if (last == NULL)
		return NULL;
	if (last->shape == shape && (last->flags & OBJECT_KEYED))
	{
		int order = key_compare(key, last);

		if (order == 0)
			return last;
		if (order > 0 && !(*siblings.state & LIST_UNSORTED))
			return NULL;
	}
	return siblings_search(index, siblings, shape, key);
}

static inline void
siblings_add(SiblingIndex *index, Siblings siblings, GraphObject *object)
{
	*siblings.list =
		PointerGetDatum(object_list_append((ObjectList) DatumGetPointer(*siblings.list), object));
	*siblings.state |= SLOT_IS_SET;
	if (unlikely(object->flags & OBJECT_PROVISIONAL))
		*siblings.state |= LIST_PROVISIONAL;
	if (unlikely(*siblings.state & LIST_INDEXED) && (object->flags & OBJECT_KEYED))
		siblings_index_last(index, siblings);
}

#endif
