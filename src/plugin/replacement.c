/*
 * replacement.c
 *	  Walks a result beside its JSON from before and after the interceptors, and makes it anew.
 *
 * A joined object that is still there becomes an object again, and keeps its nested selects.
 *Nothing of the original is shared, since its objects may point to their ancestors.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "plugin/element_match.h"
#include "plugin/json_nodes.h"
#include "plugin/new_slots.h"
#include "plugin/replacement.h"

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
	List *slots = new_slots_choose(&replacer->view, original, before, after);
	Ancestor self = {replacer->ancestors, original,
					 object_create(&replacer->graph->arena,
								   new_slots_shape(replacer->graph, original->shape, slots))};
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
