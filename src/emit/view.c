/*
 * view.c
 *	  Decides what the writers see of an object.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"

#include "emit/view.h"
#include "util/limit.h"
#include "util/settings.h"

static const DatumType distance_type = {INT4OID, INT4OID, FORMAT_INT4, sizeof(int32), true};

void
view_init(View *view, MemoryContext memory)
{
	view->path = view->inline_path;
	view->depth = 0;
	view->capacity = Min(VIEW_INLINE_DEPTH, settings.max_depth);
	view->memory = memory;
}

/* The capacity never passes the limit, so the limit needs checking only here. */
void
view_deepen(View *view)
{
	int capacity = Min(view->capacity * 2, settings.max_depth);
	const GraphObject **path;

	limit_check_depth(view->depth + 1, "result");
	path = MemoryContextAlloc(view->memory, capacity * sizeof(GraphObject *));
	memcpy(path, view->path, view->depth * sizeof(GraphObject *));
	view->path = path;
	view->capacity = capacity;
}

static inline void *
slot_pointer(const GraphObject *object, int slot)
{
	return DatumGetPointer(object_values(object)[slot]);
}

/* An association shows the last child that exists. */
static GraphObject *
last_child(const GraphObject *object, int slot)
{
	ObjectList list = slot_pointer(object, slot);
	GraphObject *last = NULL;

	if (!(object->states[slot] & LIST_PROVISIONAL))
		return list;
	object_list_foreach(child, list)
		if (object_exists(child))
			last = child;
	return last;
}

static bool
nested_is_present(const Content *owner, const Field *field)
{
	const GraphObject *object = owner->object;
	const Slot *slot = &object->shape->slots[field->slot];

	if (!(object->states[field->slot] & SLOT_IS_SET))
		return object->states[field->slot] != 0;
	if (slot->lazy && expansion_step(owner->expansion, field->name) == NULL)
		return false;
	if (slot->many || slot->set_null)
		return true;
	if (slot->kind == SLOT_CHILDREN)
		return last_child(object, field->slot) != NULL;
	return deferred_only_result(slot_pointer(object, field->slot)) != NULL;
}

static void
view_group(const Content *owner, const Field *field, Content *content)
{
	*content = *owner;
	content->whole = false;
	content->fields = &field->members;
	if (field->kind == FIELD_GROUP)
		content->expansion = expansion_step(owner->expansion, field->name);
}

/* Whether a field that is present is more than a null. */
static bool
has_value(const GraphObject *object, const Field *field)
{
	const Slot *slot;

	if (field->kind != FIELD_VALUE && field->kind != FIELD_NESTED)
		return true;
	if (!(object->states[field->slot] & SLOT_IS_SET))
		return false;
	slot = &object->shape->slots[field->slot];
	return slot->kind != SLOT_DEFERRED || slot->many ||
		   deferred_only_result(slot_pointer(object, field->slot)) != NULL;
}

/* Setting a dotted property to null makes no objects on the way, and removes none. */
static bool
group_is_present(const Content *owner, const Field *field)
{
	Content group;
	ListCell *cell;

	check_stack_depth();
	view_group(owner, field, &group);
	foreach(cell, field->members.fields)
		for (const Field *member = view_present(&group, lfirst(cell)); member != NULL;
			 member = view_find_present(&group, member->shadowed))
			if (has_value(owner->object, member))
				return true;
	return false;
}

static inline bool
is_present(const Content *owner, const Field *field)
{
	switch (field->kind)
	{
		case FIELD_VALUE:
			return owner->object->states[field->slot] != 0;
		case FIELD_NESTED:
			return nested_is_present(owner, field);
		case FIELD_REFERENCE:
			return (owner->object->states[field->slot] & SLOT_IS_SET) &&
				   expansion_step(owner->expansion, field->name) == NULL;
		case FIELD_DISTANCE:
			return true;
		default:
			return group_is_present(owner, field);
	}
}

const Field *
view_find_present(const Content *object, const Field *field)
{
	while (field != NULL && !is_present(object, field))
		field = field->shadowed;
	return field;
}

static inline void
view_object(GraphObject *object, const Expansion *expansion, Content *content)
{
	content->kind = CONTENT_OBJECT;
	content->whole = true;
	content->object = object;
	content->fields = &object->shape->fields;
	content->expansion = expansion;
}

/* "word" is where the key is kept if the scalar is passed by value. */
static void **
enter_scalar(Table *seen, const GraphObject *scalar, int64 *word)
{
	const DatumType *type = &scalar->shape->slots[0].type;
	const char *bytes = (const char *) word;
	Size length = sizeof(int64);

	if (type->by_value)
		*word = datum_word(object_values(scalar)[0], type);
	else
		length = datum_bytes(object_values(scalar)[0], type, &bytes);
	return table_enter(seen, bytes, length);
}

/* Flags the scalars that a Set would not take.  Returns whether there are any. */
static pg_noinline bool
mark_repeated(ObjectList list)
{
	Table *seen = table_new(CurrentMemoryContext);
	int64 *words = palloc_extended(object_list_length(list) * sizeof(int64), MCXT_ALLOC_HUGE);
	bool has_null = false;
	bool repeats = false;

	object_list_foreach(member, list)
	{
		const Shape *shape = member->shape;
		bool is_repeated = false;

		CHECK_FOR_INTERRUPTS();
		if (shape->kind == SHAPE_NULL)
		{
			is_repeated = has_null;
			has_null = true;
		}
		else if (shape->kind == SHAPE_SINGLE && shape->slots[0].kind == SLOT_VALUE)
		{
			void **first = enter_scalar(seen, member, &words[member->position - 1]);

			is_repeated = *first != NULL;
			*first = member;
		}
		member->flags |= is_repeated ? OBJECT_REPEATED : 0;
		repeats |= is_repeated;
	}
	table_discard(seen);
	pfree(words);
	return repeats;
}

void
view_as_set(Content *list)
{
	list->distinct = mark_repeated(list->object);
	list->all_exist &= !list->distinct;
}

static void
view_slot(View *view, GraphObject *object, int number, const Expansion *expansion, Content *content)
{
	const Slot *slot = &object->shape->slots[number];
	GraphObject *only;

	if (!(object->states[number] & SLOT_IS_SET))
		content->kind = CONTENT_NULL;
	else if (slot->kind == SLOT_VALUE)
	{
		content->kind = CONTENT_VALUE;
		content->datum = object_values(object)[number];
		content->type = &slot->type;
	}
	else if (slot->many)
	{
		content->kind = CONTENT_LIST;
		content->of_results = slot->kind == SLOT_DEFERRED;
		content->all_exist = content->of_results || !(object->states[number] & LIST_PROVISIONAL);
		content->object =
			content->of_results
				? results_list(((DeferredLoad *) slot_pointer(object, number))->results)
				: slot_pointer(object, number);
		content->expansion = expansion;
		content->distinct = false;
		if (unlikely(slot->distinct))
			view_as_set(content);
	}
	else if (slot->kind == SLOT_DEFERRED)
		view_result(view, deferred_only_result(slot_pointer(object, number)), expansion, content);
	else if ((only = last_child(object, number)) != NULL && only->shape->kind == SHAPE_OBJECT)
		view_object(only, expansion, content);
	else
		view_result(view, only, expansion, content);
}

void
view_field(View *view, const Content *object, const Field *field, Content *content)
{
	switch (field->kind)
	{
		case FIELD_VALUE:
		case FIELD_NESTED:
			view_slot(view, object->object, field->slot,
					  expansion_step(object->expansion, field->name), content);
			break;
		case FIELD_REFERENCE:
			content->kind = CONTENT_REFERENCE;
			content->datum = object_values(object->object)[field->slot];
			break;
		case FIELD_DISTANCE:
			content->kind = CONTENT_VALUE;
			content->datum = Int32GetDatum(view->distance);
			content->type = &distance_type;
			break;
		default:
			view_group(object, field, content);
			break;
	}
}

void
view_result(View *view, GraphObject *result, const Expansion *expansion, Content *content)
{
	if (result != NULL)
		result = object_behind(result);

	if (result == NULL || result->shape->kind == SHAPE_NULL || !object_exists(result))
		content->kind = CONTENT_NULL;
	else if (result->shape->kind == SHAPE_SINGLE)
		view_slot(view, result, 0, expansion, content);
	else
	{
		view_object(result, expansion, content);
		for (int level = view->depth - 1; level >= 0; level--)
			if (view->path[level] == result)
			{
				view->distance = view->depth - level;
				content->whole = false;
				content->fields = &result->shape->identity;
				break;
			}
	}
}
