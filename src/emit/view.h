/*
 * view.h
 *	  Shows the graph of mapped objects as the tree that is written as json, jsonb or composites.
 *
 * It decides which properties are present, and it breaks cycles: an object that is met inside
 * itself is shown as its ids and the number of levels up to where it is being written.
 */
#ifndef PGBATIS_VIEW_H
#define PGBATIS_VIEW_H

#include "graph/expansion.h"
#include "graph/graph.h"

#define VIEW_INLINE_DEPTH 16

typedef struct View
{
	const GraphObject **path; /* the objects being written; NULL for a group */
	int depth;
	int capacity;
	int distance; /* of the ancestor whose identity is being written */
	MemoryContext memory;
	const GraphObject *inline_path[VIEW_INLINE_DEPTH];
} View;

typedef enum ContentKind
{
	CONTENT_NULL,
	CONTENT_VALUE,
	CONTENT_REFERENCE,
	CONTENT_OBJECT,
	CONTENT_LIST
} ContentKind;

/* A node of the tree. */
typedef struct Content
{
	ContentKind kind;
	bool whole;		 /* OBJECT: the object itself, not a group or its identity */
	bool of_results; /* LIST: keeps nulls, and its members may be met inside themselves */
	bool all_exist;	 /* LIST: nothing is to be left out */
	bool distinct;	 /* LIST, unless all_exist: a scalar is shown only once */
	Datum datum;	 /* VALUE; for a REFERENCE its DeferredLoad */
	const DatumType *type;
	GraphObject *object; /* OBJECT; for a LIST its ObjectList */
	const FieldSet *fields;
	const Expansion *expansion;
} Content;

extern void view_init(View *view, MemoryContext memory);
extern void view_deepen(View *view);

/* Brackets the writing of an OBJECT's fields. */
static inline void
view_enter(View *view, const Content *content)
{
	if (unlikely(view->depth >= view->capacity))
		view_deepen(view);
	view->path[view->depth++] = content->whole ? content->object : NULL;
}

static inline void
view_leave(View *view)
{
	view->depth--;
}

extern const Field *view_find_present(const Content *object, const Field *field);

/* Which of the fields with this one's name the OBJECT shows, or NULL if none is present. */
static inline const Field *
view_present(const Content *object, const Field *field)
{
	uint8 state = object->object->states[field->slot];

	if (likely(state != 0 && !(state & field->doubt)))
		return field;
	if (state == 0 && field->kind == FIELD_VALUE && field->shadowed == NULL)
		return NULL;
	return view_find_present(object, field);
}

/* The content of a field that is present. */
extern void view_field(View *view, const Content *object, const Field *field, Content *content);

/*
 * A short cut for the commonest nested field: if it is an association that holds a plain joined
 * object, sets its content and returns true.
 */
static inline bool
view_joined_object(const Content *owner, const Field *field, Content *content)
{
	GraphObject *child;

	if (field->doubt != LIST_PROVISIONAL || owner->expansion != NULL ||
		(owner->object->states[field->slot] & (SLOT_IS_SET | LIST_PROVISIONAL)) != SLOT_IS_SET)
		return false;
	child = (GraphObject *) DatumGetPointer(object_values(owner->object)[field->slot]);
	content->kind = CONTENT_OBJECT;
	content->whole = true;
	content->object = child;
	content->fields = &child->shape->fields;
	content->expansion = NULL;
	return child->shape->kind == SHAPE_OBJECT;
}

/* The content of a result. */
extern void view_result(View *view, GraphObject *result, const Expansion *expansion,
						Content *content);

static inline Content
view_results(const Results *results, const Expansion *expansion)
{
	return (Content){.kind = CONTENT_LIST,
					 .of_results = true,
					 .all_exist = true,
					 .object = results_list(results),
					 .expansion = expansion};
}

/* Has a LIST of results leave out the scalars that equal an earlier one. */
extern void view_as_set(Content *list);

/* Writers make room for view_list_length members and fill it by view_member, so both ask here. */
static inline bool
view_shows_member(const Content *list, GraphObject *member)
{
	return list->all_exist ||
		   (!(list->distinct && (member->flags & OBJECT_REPEATED)) && object_exists(member));
}

/* The content of a LIST's member.  Returns false if it is to be left out. */
static inline bool
view_member(View *view, const Content *list, GraphObject *member, Content *content)
{
	if (list->of_results || member->shape->kind != SHAPE_OBJECT || !list->all_exist)
	{
		if (!view_shows_member(list, member))
			return false;
		view_result(view, member, list->expansion, content);
		return true;
	}
	content->kind = CONTENT_OBJECT;
	content->whole = true;
	content->object = member;
	content->fields = &member->shape->fields;
	content->expansion = list->expansion;
	return true;
}

static inline uint32
view_list_length(const Content *list)
{
	uint32 length = 0;

	if (list->all_exist)
		return object_list_length(list->object);
	object_list_foreach(member, list->object)
		length += view_shows_member(list, member);
	return length;
}

#endif
