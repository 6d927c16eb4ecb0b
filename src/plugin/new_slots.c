/*
 * new_slots.c
 *	  Compares an object's JSON from before and after the interceptors, a property at a time.
 *
 * A value that has not changed keeps its slot, and so its type and its place among the keys.  Any
 * other gets a slot for jsonb.  Objects that change in the same way share a shape.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "plugin/json_nodes.h"
#include "plugin/new_slots.h"
#include "util/limit.h"
#include "util/words.h"

static Slot json_slot = {SLOT_VALUE, {JSONBOID, JSONBOID, FORMAT_JSONB, -1, .is_untyped = true}};
const Shape json_shape = {FIXED_SHAPE(SHAPE_SINGLE, 1), .slots = &json_slot};

static List *choose_for_fields(View *view, List *slots, const Content *owner, List *path,
							   JsonbValue *before, JsonbValue *after);

static List *
add_slot(List *slots, NewSlot slot)
{
	return lappend(slots, memcpy(value_alloc(sizeof(NewSlot)), &slot, sizeof(NewSlot)));
}

static bool
has_children(const GraphObject *object, const Field *field, const JsonbValue *after)
{
	const Slot *slot = &object->shape->slots[field->slot];

	return field->kind == FIELD_NESTED && slot->kind == SLOT_CHILDREN &&
		   (object->states[field->slot] & SLOT_IS_SET) && after != NULL &&
		   (slot->many ? node_is_array(after) : after->type != jbvNull);
}

/* A property, with what the interceptors made of it. */
typedef struct Change
{
	const Content *owner;
	const Field *shown; /* of the fields with its name, or NULL */
	List *path;
	JsonbValue *before; /* each is NULL if it is absent */
	JsonbValue *after;
	bool is_same;
} Change;

/*
 * A later slot wins, so those of the fields that this one shadows come first.  What the shown field
 * shadows is left behind, since the interceptors have not seen it.
 */
static List *
choose_for_field(View *view, List *slots, const Change *change, const Field *field)
{
	const GraphObject *object = change->owner->object;
	NewSlot slot = {FROM_ORIGINAL, field->slot, change->path, {0}, change->before, change->after};

	check_stack_depth();
	if (field != change->shown && field->shadowed != NULL)
		slots = choose_for_field(view, slots, change, field->shadowed);

	if (field->kind == FIELD_GROUP)
	{
		bool is_shown = field == change->shown;

		if (is_shown && !node_is_object(change->after))
			return slots;

		/* One that only a nested select will make takes in an object of its name. */
		view_field(view, change->owner, field, &slot.children);
		return choose_for_fields(
			view, slots, &slot.children, change->path, is_shown ? change->before : NULL,
			(is_shown || change->shown == NULL) && node_is_object(change->after) ? change->after
																				 : NULL);
	}
	if (field->kind == FIELD_REFERENCES) /* it comes with the lazy slots */
		return slots;
	if (field == change->shown && has_children(object, field, change->after))
	{
		slot.source = FROM_CHILDREN;
		view_field(view, change->owner, field, &slot.children);
		return add_slot(slots, slot);
	}

	/* Empty slots are kept, so that which of them are empty does not multiply the shapes. */
	if (object->states[field->slot] == 0 || (field == change->shown && change->is_same))
		return add_slot(slots, slot);
	return slots;
}

static bool
has_only_nulls(const JsonbValue *object)
{
	JsonbIterator *iterator = JsonbIteratorInit(object->val.binary.data);
	JsonbIteratorToken token;
	JsonbValue value;

	while ((token = JsonbIteratorNext(&iterator, &value, true)) != WJB_DONE)
		if (token == WJB_VALUE && value.type != jbvNull)
			return false;
	return true;
}

/* A group is written only if a member has a value, so its JSON stands behind one that may not be.
 */
static bool
needs_json(const Change *change)
{
	const Field *shown = change->shown;

	if (change->after == NULL || shown == NULL)
		return change->after != NULL;
	if (change->is_same)
		return shown->kind == FIELD_GROUP && has_only_nulls(change->after);
	return !has_children(change->owner->object, shown, change->after);
}

static List *
choose_for_property(View *view, List *slots, const Content *owner, const Field *named, List *path,
					JsonbValue *before, JsonbValue *after)
{
	Change change = {owner, view_present(owner, named),
					 lappend(list_copy(path), unconstify(char *, named->name)),
					 node_member(before, named->name), node_member(after, named->name)};
	const Field *shown = change.shown;

	change.is_same = node_same(change.before, change.after);
	if (needs_json(&change))
		slots = add_slot(slots, (NewSlot){FROM_JSON,
										  shown && shown->kind == FIELD_VALUE ? shown->slot : -1,
										  change.path, .after = change.after});
	return choose_for_field(view, slots, &change, named);
}

static List *
choose_for_new_keys(List *slots, const FieldSet *known, List *path, JsonbValue *after)
{
	JsonbIterator *iterator = JsonbIteratorInit(after->val.binary.data);
	JsonbIteratorToken token;
	JsonbValue key;

	while ((token = JsonbIteratorNext(&iterator, &key, true)) != WJB_DONE)
	{
		char *name = token == WJB_KEY ? pnstrdup(key.val.string.val, key.val.string.len) : NULL;

		if (name != NULL && !words_find_named(known->fields, offsetof(Field, name), name, false))
			slots = add_slot(slots, (NewSlot){FROM_JSON, -1, lappend(list_copy(path), name),
											  .after = node_member(after, name)});
	}
	return slots;
}

/* For an object or a group.  "before" is NULL for a group that was not shown. */
static List *
choose_for_fields(View *view, List *slots, const Content *owner, List *path, JsonbValue *before,
				  JsonbValue *after)
{
	ListCell *cell;

	foreach(cell, owner->fields->fields)
		slots = choose_for_property(view, slots, owner, lfirst(cell), path, before, after);
	if (after == NULL || node_same(before, after))
		return slots;
	return choose_for_new_keys(slots, owner->fields, path, after);
}

List *
new_slots_choose(View *view, GraphObject *original, JsonbValue *before, JsonbValue *after)
{
	Content content = {CONTENT_OBJECT, .object = original, .fields = &original->shape->fields};

	return choose_for_fields(view, NIL, &content, NIL, before, after);
}

static bool
is_among(const FieldSet *set, int slot)
{
	ListCell *cell;

	foreach(cell, set->fields)
		for (const Field *field = lfirst(cell); field != NULL; field = field->shadowed)
			if (field->kind == FIELD_GROUP ? is_among(&field->members, slot) : field->slot == slot)
				return true;
	return false;
}

static Shape *
create_shape(const Shape *original, List *slots)
{
	Shape *shape = palloc0(sizeof(Shape));
	ListCell *cell;

	foreach(cell, slots)
	{
		const NewSlot *new = lfirst(cell);
		Slot slot = new->source == FROM_JSON ? json_slot : original->slots[new->original];

		/* The interceptors were shown a Set without its repetitions. */
		slot.distinct &= slot.kind == SLOT_DEFERRED;
		shape_add_path(shape, new->path, shape_add_slot(shape, slot),
					   is_among(&original->identity, new->original));
	}
	shape_finish(shape);
	shape->is_transient = true;
	return shape;
}

const Shape *
new_slots_shape(Graph *graph, const Shape *original, List *slots)
{
	StringInfoData key;
	MemoryContext caller;
	Shape *shape;
	ListCell *cell;
	ListCell *name;

	initStringInfo(&key);
	appendBinaryStringInfo(&key, (const char *) &original, sizeof(Shape *));
	foreach(cell, slots)
	{
		const NewSlot *slot = lfirst(cell);
		int numbers[] = {slot->source == FROM_JSON, slot->original, list_length(slot->path)};

		appendBinaryStringInfo(&key, (const char *) numbers, sizeof(numbers));
		foreach(name, slot->path)
			appendBinaryStringInfo(&key, lfirst(name), (int) strlen(lfirst(name)) + 1);
	}
	if (graph->new_shapes_memory == NULL)
		graph->new_shapes_memory =
			AllocSetContextCreate(graph->arena.memory, "pgbatis new shapes", ALLOCSET_SMALL_SIZES);
	if (graph->new_shapes == NULL)
		graph->new_shapes = table_new(graph->new_shapes_memory);
	if ((shape = table_get(graph->new_shapes, key.data, key.len)) != NULL)
		return shape;

	caller = MemoryContextSwitchTo(graph->new_shapes_memory);
	shape = create_shape(original, slots);
	table_put(graph->new_shapes, memcpy(palloc(key.len), key.data, key.len), key.len, shape);
	MemoryContextSwitchTo(caller);
	limit_check_memory(graph->arena.memory, 0);
	return shape;
}
