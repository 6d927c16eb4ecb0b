/*
 * replacement.c
 *	  Walks a result beside its JSON from before and after the interceptors, and makes it anew.
 *
 * A value that has not changed keeps its Datum, and so its type and its place among the keys.  Any
 * other becomes a jsonb.  A joined object that is still there becomes an object again, and keeps
 * its nested selects.  Nothing of the original is shared, since its objects may point to their
 * ancestors.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "emit/view.h"
#include "plugin/element_match.h"
#include "plugin/json_nodes.h"
#include "plugin/replacement.h"
#include "util/limit.h"
#include "util/words.h"

/* An object that is being made, with the one that it replaces. */
typedef struct Ancestor
{
	const struct Ancestor *outer;
	const GraphObject *original;
	GraphObject *replacement;
} Ancestor;

typedef struct Replacer
{
	Graph *graph;
	const Statement *statement;
	View view;
	const Ancestor *ancestors;
} Replacer;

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

static Slot json_slot = {SLOT_VALUE, {JSONBOID, JSONBOID, FORMAT_JSONB, -1, .is_untyped = true}};
static const Shape json_shape = {FIXED_SHAPE(SHAPE_SINGLE, 1), .slots = &json_slot};

static GraphObject *replace(Replacer *replacer, GraphObject *original, JsonbValue *before,
							JsonbValue *after);

/* Returns whether it has nested selects, at any depth. */
static bool
withhold(GraphObject *object)
{
	object = object_behind(object);
	if (object->shape->kind != SHAPE_OBJECT || (object->flags & OBJECT_WITHHELD))
		return (object->flags & OBJECT_HAS_SELECTS) != 0;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (object->flags & OBJECT_PROVISIONAL)
		object->flags ^= OBJECT_PROVISIONAL | OBJECT_WAS_PROVISIONAL;
	object->flags |= OBJECT_WITHHELD;
	for (int slot = 0; slot < object->shape->nslots; slot++)
	{
		SlotKind kind = object->shape->slots[slot].kind;

		if (kind == SLOT_VALUE || !(object->states[slot] & SLOT_IS_SET))
			continue;
		if (kind == SLOT_DEFERRED)
		{
			object->states[slot] = 0;
			object->flags |= OBJECT_HAS_SELECTS;
			continue;
		}
		object_list_foreach(child, (ObjectList) DatumGetPointer(object_values(object)[slot]))
			if (child->shape->kind != SHAPE_ANCESTOR && withhold(child))
				object->flags |= OBJECT_HAS_SELECTS;
	}
	return (object->flags & OBJECT_HAS_SELECTS) != 0;
}

void
replacement_withhold_selects(GraphObject *result)
{
	withhold(result);
}

/* Its DeferredLoad is still in the slot, which only seems empty. */
static bool
is_withheld(const GraphObject *object, int slot)
{
	return object->shape->slots[slot].kind == SLOT_DEFERRED && object_values(object)[slot] != 0;
}

/* Choosing the slots */

static List *choose_for_fields(Replacer *replacer, List *slots, const Content *owner, List *path,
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
choose_for_field(Replacer *replacer, List *slots, const Change *change, const Field *field)
{
	const GraphObject *object = change->owner->object;
	NewSlot slot = {FROM_ORIGINAL, field->slot, change->path, {0}, change->before, change->after};

	check_stack_depth();
	if (field != change->shown && field->shadowed != NULL)
		slots = choose_for_field(replacer, slots, change, field->shadowed);

	if (field->kind == FIELD_GROUP)
	{
		bool is_shown = field == change->shown;

		if (is_shown && !node_is_object(change->after))
			return slots;

		/* One that only a nested select will make takes in an object of its name. */
		view_field(&replacer->view, change->owner, field, &slot.children);
		return choose_for_fields(
			replacer, slots, &slot.children, change->path, is_shown ? change->before : NULL,
			(is_shown || change->shown == NULL) && node_is_object(change->after) ? change->after
																				 : NULL);
	}
	if (field->kind == FIELD_REFERENCES) /* it comes with the lazy slots */
		return slots;
	if (field == change->shown && has_children(object, field, change->after))
	{
		slot.source = FROM_CHILDREN;
		view_field(&replacer->view, change->owner, field, &slot.children);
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
choose_for_property(Replacer *replacer, List *slots, const Content *owner, const Field *named,
					List *path, JsonbValue *before, JsonbValue *after)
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
	return choose_for_field(replacer, slots, &change, named);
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
choose_for_fields(Replacer *replacer, List *slots, const Content *owner, List *path,
				  JsonbValue *before, JsonbValue *after)
{
	ListCell *cell;

	foreach(cell, owner->fields->fields)
		slots = choose_for_property(replacer, slots, owner, lfirst(cell), path, before, after);
	if (after == NULL || node_same(before, after))
		return slots;
	return choose_for_new_keys(slots, owner->fields, path, after);
}

/* Their shape */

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

static const Shape *
find_shape(Graph *graph, const Shape *original, List *slots)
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

/* Filling them */

static void
store_json(Graph *graph, GraphObject *object, int slot, JsonbValue *value)
{
	const Jsonb *jsonb;

	object->states[slot] = value->type == jbvNull ? SLOT_IS_NULL : SLOT_IS_SET;
	if (value->type == jbvNull)
		return;
	jsonb = JsonbValueToJsonb(value);
	object_values(object)[slot] =
		PointerGetDatum(memcpy(arena_take(&graph->arena, VARSIZE(jsonb)), jsonb, VARSIZE(jsonb)));
}

static ObjectList
replace_children(Replacer *replacer, const GraphObject *owner, const NewSlot *slot)
{
	ObjectList children = (ObjectList) DatumGetPointer(object_values(owner)[slot->original]);
	ObjectList replaced = NULL;
	List *shown = NIL;
	ListCell *cell;

	if (slot->children.kind != CONTENT_LIST)
		return object_list_append(NULL, replace(replacer, children, slot->before, slot->after));

	object_list_foreach(child, children)
		if (view_shows_member(&slot->children, child))
			shown = lappend(shown, child);
	foreach(cell, elements_match(replacer->statement, llast(slot->path), shown, slot->before,
								 slot->after))
	{
		const Element *element = lfirst(cell);

		replaced = object_list_append(
			replaced, replace(replacer, element->original, element->before, element->after));
	}
	return replaced;
}

static void
fill_slot(Replacer *replacer, GraphObject *object, int number, const NewSlot *slot)
{
	const GraphObject *original = replacer->ancestors->original;

	if (slot->source == FROM_JSON)
	{
		store_json(replacer->graph, object, number, slot->after);
		return;
	}
	object->states[number] =
		is_withheld(original, slot->original) ? SLOT_IS_SET : original->states[slot->original];
	object_values(object)[number] =
		slot->source == FROM_CHILDREN ? PointerGetDatum(replace_children(replacer, original, slot))
									  : object_values(original)[slot->original];
}

static GraphObject *
replace_object(Replacer *replacer, GraphObject *original, JsonbValue *before, JsonbValue *after)
{
	Content content = {CONTENT_OBJECT, .object = original, .fields = &original->shape->fields};
	List *slots = choose_for_fields(replacer, NIL, &content, NIL, before, after);
	Ancestor self = {replacer->ancestors, original,
					 object_create(&replacer->graph->arena,
								   find_shape(replacer->graph, original->shape, slots))};
	ListCell *cell;

	if (original->flags & OBJECT_WAS_PROVISIONAL)
		self.replacement->flags = OBJECT_PROVISIONAL;
	replacer->ancestors = &self;
	foreach(cell, slots)
		fill_slot(replacer, self.replacement, foreach_current_index(cell), lfirst(cell));
	replacer->ancestors = self.outer;
	return self.replacement;
}

/* "original" and "before" are NULL for what the interceptors have added. */
static GraphObject *
replace(Replacer *replacer, GraphObject *original, JsonbValue *before, JsonbValue *after)
{
	Arena *arena = &replacer->graph->arena;
	const Ancestor *ancestor = replacer->ancestors;
	GraphObject *object;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	original = original ? object_behind(original) : NULL;
	while (ancestor != NULL && ancestor->original != original)
		ancestor = ancestor->outer;

	if (after->type == jbvNull)
		return object_create(arena, &null_shape);
	if (original && ancestor == NULL && original->shape->kind == SHAPE_OBJECT &&
		node_is_object(after))
		return replace_object(replacer, original, before, after);
	if (original == NULL || !node_same(before, after))
	{
		object = object_create(arena, &json_shape);
		store_json(replacer->graph, object, 0, after);
		return object;
	}
	if (ancestor == NULL)
		return memcpy(arena_take(arena, original->shape->size), original, original->shape->size);
	object = object_create(arena, &ancestor_shape);
	object_values(object)[0] = PointerGetDatum(ancestor->replacement);
	object->states[0] = SLOT_IS_SET;
	return object;
}

GraphObject *
replacement_create(Graph *graph, const Statement *statement, GraphObject *result, Jsonb *shown,
				   Jsonb *returned)
{
	Replacer replacer = {graph, statement};

	view_init(&replacer.view, CurrentMemoryContext);
	return replace(&replacer, result, node_root(shown), node_root(returned));
}
