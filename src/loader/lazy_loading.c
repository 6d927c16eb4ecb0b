/*
 * lazy_loading.c
 *	  Walks the graph for lazy DeferredLoads, loads them, and walks what they gave.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "loader/lazy_loading.h"
#include "loader/query_stack.h"

/* A DeferredLoad or Results, with what is wanted below it. */
typedef struct Visit
{
	const void *node;
	const Expansion *expansion;
} Visit;

typedef struct Walker
{
	Table *visited;
	List *ranges; /* to walk in this round */
	List *wanted; /* Visits of the lazy DeferredLoads that it has found */
} Walker;

static void walk_object(Walker *walker, GraphObject *object, const Expansion *expansion);

ResultRange *
range_of_results(const Results *results, const Expansion *expansion)
{
	ObjectList list = results_list(results);
	ResultRange *range = palloc(sizeof(ResultRange));

	*range = (ResultRange){list ? list->next : NULL, object_list_length(list), expansion};
	return range;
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
		walker->ranges = lappend(walker->ranges, range_of_results(results, expansion));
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
	else if (slot->kind == SLOT_DEFERRED && !slot->lazy)
		add_results(walker, ((DeferredLoad *) content)->results, expansion);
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
	List *loads = NIL;
	ListCell *cell;

	/* Eager DeferredLoads add to the list as it is walked. */
	for (int i = 0; i < list_length(walker->ranges); i++)
	{
		const ResultRange *range = list_nth(walker->ranges, i);
		GraphObject *object = range->first;

		for (int64 n = 0; range->expansion != NULL && n < range->count; n++, object = object->next)
			walk_object(walker, object, range->expansion);
	}
	walker->ranges = NIL;

	foreach(cell, walker->wanted)
		loads = lappend(loads, unconstify(void *, ((Visit *) lfirst(cell))->node));
	query_stack_load_lazy(call, loads);
	foreach(cell, walker->wanted)
	{
		const Visit *visit = lfirst(cell);

		add_results(walker, ((const DeferredLoad *) visit->node)->results, visit->expansion);
	}
	walker->wanted = NIL;
}

void
lazy_load_ranges(Call *call, List *ranges)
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
	for (walker.ranges = list_copy(ranges); walker.ranges != NIL; call->level++)
		walk_round(call, &walker);
	call->level = outer_level;
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(memory);
}
