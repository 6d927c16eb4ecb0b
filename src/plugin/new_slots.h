/*
 * new_slots.h
 *	  The slots and the shape of an object that replaces another.  Private to plugin/.
 */
#ifndef PGBATIS_NEW_SLOTS_H
#define PGBATIS_NEW_SLOTS_H

#include "emit/view.h"

typedef enum SlotSource
{
	FROM_ORIGINAL,
	FROM_CHILDREN, /* of the original, each replaced */
	FROM_JSON
} SlotSource;

/* A slot of a replacement. */
typedef struct NewSlot
{
	SlotSource source;
	int original; /* the slot that it stands for, or -1 */
	List *path;	  /* its name, after those of the groups that it is in */
	Content children;
	JsonbValue *before;
	JsonbValue *after;
} NewSlot;

/* Of an object that is one jsonb. */
extern const Shape json_shape;

/* The NewSlots for an object that was written as "before", in the current memory context. */
extern List *new_slots_choose(View *view, GraphObject *original, JsonbValue *before,
							  JsonbValue *after);

/* It has those slots in their order, and lasts until the graph's results are forgotten. */
extern const Shape *new_slots_shape(Graph *graph, const Shape *original, List *slots);

#endif
