/*
 * expand.c
 *	  Walks the graph for lazy Requests, loads them, and walks what they gave.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "exec/expand.h"
#include "exec/queue.h"

/* A Request or Results, with what is wanted below it. */
typedef struct Visit
{
	const void *node;
	const Expansion *expansion;
} Visit;

typedef struct Walker
{
	Table *visited;
	List *stretches; /* to walk in this round */
	List *wanted;	 /* Visits of the lazy Requests that it has found */
} Walker;

static void walk_object(Walker *walker, GraphObject *object, const Expansion *expansion);

Stretch *
stretch_of_results(const Results *results, const Expansion *expansion)
{
	ObjectList list = results_list(results);
	Stretch *stretch = palloc(sizeof(Stretch));

	*stretch = (Stretch){list ? list->next : NULL, object_list_length(list), expansion};
	return stretch;
}

/* Returns NULL if it has been visited. */
static Visit *
visit_once(Walker *walker, const void *node, const Expansion *expansion)
{
	Visit probe = {node, expansion};
	Visit *visit;

	if (table_get(walker->visited, &probe, sizeof(probe)) != NULL)
		return NULL;
	visit = value_alloc(sizeof(Visit));
	*visit = probe;
	table_put(walker->visited, visit, sizeof(Visit), visit);
	return visit;
}

static inline bool
wants_anything(const Expansion *expansion)
{
	return expansion->everything || expansion->children != NIL;
}

static void
add_results(Walker *walker, const Results *results, const Expansion *expansion)
{
	if (wants_anything(expansion) && visit_once(walker, results, expansion) != NULL)
		walker->stretches = lappend(walker->stretches, stretch_of_results(results, expansion));
}

static void
walk_slot(Walker *walker, const GraphObject *object, int number, const Expansion *expansion)
{
	const Slot *slot = &object->shape->slots[number];
	void *content = DatumGetPointer(object_values(object)[number]);
	Visit *visit;

	if (slot->kind == SLOT_VALUE || !(object->states[number] & SLOT_IS_SET))
		return;
	if (slot->kind == SLOT_CHILDREN && wants_anything(expansion))
		object_list_foreach(child, (ObjectList) content)
			walk_object(walker, child, expansion);
	else if (slot->kind == SLOT_REQUEST && !slot->lazy)
		add_results(walker, ((Request *) content)->results, expansion);
	else if (slot->lazy && (visit = visit_once(walker, content, expansion)) != NULL)
		walker->wanted = lappend(walker->wanted, visit);
}

static void
walk_fields(Walker *walker, const GraphObject *object, const FieldSet *fields,
			const Expansion *expansion)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, fields->fields)
		for (const Field *field = lfirst(cell); field != NULL; field = field->shadowed)
		{
			const Expansion *below = field->kind == FIELD_NESTED || field->kind == FIELD_GROUP
										 ? expansion_step(expansion, field->name)
										 : NULL;

			if (below != NULL && field->kind == FIELD_GROUP)
				walk_fields(walker, object, &field->members, below);
			else if (below != NULL)
				walk_slot(walker, object, field->slot, below);
		}
}

static void
walk_object(Walker *walker, GraphObject *object, const Expansion *expansion)
{
	CHECK_FOR_INTERRUPTS();
	if (object->shape->kind == SHAPE_ALIAS)
		object = (GraphObject *) DatumGetPointer(object_values(object)[0]);
	if (object->shape->kind == SHAPE_SINGLE)
		walk_slot(walker, object, 0, expansion);
	else
		walk_fields(walker, object, &object->shape->fields, expansion);
}

static void
walk_round(Call *call, Walker *walker)
{
	List *requests = NIL;
	ListCell *cell;

	/* Eager Requests add to the list as it is walked. */
	for (int i = 0; i < list_length(walker->stretches); i++)
	{
		const Stretch *stretch = list_nth(walker->stretches, i);
		GraphObject *object = stretch->first;

		for (int64 n = 0; stretch->expansion != NULL && n < stretch->count;
			 n++, object = object->next)
			walk_object(walker, object, stretch->expansion);
	}
	walker->stretches = NIL;

	foreach(cell, walker->wanted)
		requests = lappend(requests, unconstify(void *, ((Visit *) lfirst(cell))->node));
	queue_load_lazy(call, requests);
	foreach(cell, walker->wanted)
	{
		const Visit *visit = lfirst(cell);

		add_results(walker, ((const Request *) visit->node)->results, visit->expansion);
	}
	walker->wanted = NIL;
}

void
expand_stretches(Call *call, List *stretches)
{
	int outer_level = call->level;
	MemoryContext memory;
	MemoryContext caller;
	Walker walker = {0};

	if (!call->graph.may_have_lazy)
		return;
	memory = AllocSetContextCreate(call->scratch, "pgbatis expansion", ALLOCSET_DEFAULT_SIZES);
	caller = MemoryContextSwitchTo(memory);
	walker.visited = table_new(memory);
	for (walker.stretches = list_copy(stretches); walker.stretches != NIL; call->level++)
		walk_round(call, &walker);
	call->level = outer_level;
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(memory);
}
