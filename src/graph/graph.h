/*
 * graph.h
 *	  The objects of a result, which fold makes and emit writes.
 *
 * Objects hold Datums, so no output format is preferred.  A joined child is in one list of one
 * parent.  A nested select is a DeferredLoad, which many objects may share and whose Results other
 * DeferredLoads may share, and that is how cycles come about.  All of it lives in one arena.
 */
#ifndef PGBATIS_GRAPH_H
#define PGBATIS_GRAPH_H

#include "graph/arena.h"
#include "graph/shape.h"

static inline Datum *
object_values(const GraphObject *object)
{
	return (Datum *) ((char *) object + object->shape->values_offset);
}

/* The object that one of the kind ANCESTOR or ALIAS stands for, and any other itself. */
static inline GraphObject *
object_behind(GraphObject *object)
{
	if (object->shape->kind == SHAPE_ANCESTOR || object->shape->kind == SHAPE_ALIAS)
		return (GraphObject *) DatumGetPointer(object_values(object)[0]);
	return object;
}

/* A list is a pointer to its last member, or NULL. */
typedef GraphObject *ObjectList;

#define object_list_foreach(member, list)                                                          \
	for (GraphObject *member = (list) ? (list)->next : NULL; member != NULL;                       \
		 member = member == (list) ? NULL : member->next)

static inline uint32
object_list_length(ObjectList list)
{
	return list ? list->position : 0;
}

/* Returns the longer list. */
static inline ObjectList
object_list_append(ObjectList list, GraphObject *object)
{
	object->position = object_list_length(list) + 1;
	object->next = list ? list->next : object;
	if (list != NULL)
		list->next = object;
	return object;
}

/* What one run of a statement gave.  Unlike a list of children, it keeps nulls. */
typedef struct Results
{
	Datum list; /* an ObjectList; this and its state are a slot without an object */
	uint8 state;
	struct DeferredLink *deferred; /* the last of a ring of its eager DeferredLoads, or NULL */
	struct RecordedRow *rows;	   /* likewise its rows, if the call records them */
} Results;

static inline ObjectList
results_list(const Results *results)
{
	return (ObjectList) DatumGetPointer(results->list);
}

/* A nested select with one key. */
typedef struct DeferredLoad
{
	const Mapping *mapping;
	const GraphObject *key; /* its key slots are the single key, or the mapping's key parts */

	/* Set by the query stack, in each call that reaches it. */
	const Results *results;
	const struct ResultLoader *origin; /* if eager: what it led to in the call that made it */

	const Results *last_asker; /* in whose ring it was last put */
	Value *given;			   /* its parameter, if it has no key since it comes from a reference */
	int64 uses;				   /* how many objects asked */
	const Jsonb *root; /* has at least what it and the selects below it read of _root, or is NULL */
} DeferredLoad;

typedef struct DeferredLink
{
	DeferredLoad *deferred;
	struct DeferredLink *next;
} DeferredLink;

typedef struct Graph
{
	Arena arena;
	bool may_have_lazy;	  /* DeferredLoads */
	bool has_provisional; /* objects */

	/* Mappings with resultSet=, by that name, and the objects that wait for their rows. */
	Table *awaited_sets;
	Table *waiting;

	/* Of the objects that interceptors have replaced.  Each result may have other properties. */
	Table *new_shapes;
	MemoryContext new_shapes_memory; /* a child of the arena's, or NULL */
} Graph;

static inline GraphObject *
object_create(Arena *arena, const Shape *shape)
{
	GraphObject *object = arena_take(arena, shape->size);

	memset(object, 0, shape->size);
	object->shape = shape;
	return object;
}

/* Notes that an object of "results" has an eager DeferredLoad.  It may be noted more than once. */
extern void results_add_deferred(Arena *arena, Results *results, DeferredLoad *deferred);

/* Gives a root to each of their DeferredLoads, lazy or not, that has none. */
extern void results_set_root(const Results *results, const Jsonb *root);

/* Appends the eager ones to a list, in the order of the rows. */
extern List *results_append_deferred(List *loads, const Results *results);

/* Settles a provisional object.  Call it only when all eager DeferredLoads have their results. */
extern bool object_settle(GraphObject *object);

static inline bool
object_exists(GraphObject *object)
{
	return likely(!(object->flags & (OBJECT_PROVISIONAL | OBJECT_VANISHED))) ||
		   object_settle(object);
}

/* The result of a DeferredLoad for an association, or NULL if there is none or it is null. */
extern GraphObject *deferred_only_result(const DeferredLoad *deferred);

/* The parameter of the nested select, whose values keep the types of their columns. */
extern Value *deferred_parameter(const DeferredLoad *deferred);

/* The lazy reference that stands for it, in the current memory context. */
extern Jsonb *deferred_reference(const DeferredLoad *deferred, bool quotes_big_numbers);

/* The type that a name in a reference's "types" stands for, or InvalidOid. */
extern Oid deferred_key_type(const char *name);

#endif
