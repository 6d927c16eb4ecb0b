/*
 * nested_select.c
 *	  Makes one DeferredLoad for each distinct key of a nested select.
 */
#include "postgres.h"

#include "resultset/nested_select.h"

static DeferredLoad *
create_deferred(Fold *fold, const SelectStep *step, Siblings known, const NullableDatum *key)
{
	Arena *arena = &fold->graph->arena;
	const Shape *shape = &step->key_shape;
	GraphObject *stored = object_create(arena, shape);
	DeferredLoad *deferred = arena_take(arena, sizeof(DeferredLoad));

	if (step->mapping->fault != NULL)
		fault_raise(step->mapping->fault, fold->where);
	for (int i = 0; i < shape->nkeys; i++)
		if (!key[i].isnull)
		{
			object_values(stored)[i] = keep_datum(arena, key[i].value, &shape->slots[i].type);
			stored->states[i] = SLOT_IS_SET;
		}
	object_values(stored)[shape->nkeys] = PointerGetDatum(deferred);
	stored->flags = OBJECT_KEYED;
	siblings_add(&fold->index, known, stored);

	*deferred = (DeferredLoad){step->mapping, stored};
	fold->graph->may_have_lazy |= step->mapping->lazy;
	return deferred;
}

/*
 * An association that has its row to itself makes the object exist only if it finds something.
 * MyBatis also counts a hit in its cache as found, but then a result would depend on the page or
 * chunk that it is in.
 */
static Found
fold_select(Fold *fold, const SelectStep *step, GraphObject *object)
{
	NullableDatum buffer[KEYS_ON_STACK];
	NullableDatum *key = read_key(fold, step->keys, step->key_shape.nkeys, buffer, false);
	FoldState *state = state_at(fold, step->state);
	Siblings known = {&state->keys, &state->keys_state, step};
	Results *asker = fold->outermost ? fold->outermost : fold->results;
	GraphObject *stored;
	DeferredLoad *deferred;

	if (key == NULL)
	{
		if (fold->resultset->config->call_setters_on_nulls)
			object->states[step->slot] = SLOT_IS_NULL;
		return FOUND_NOTHING;
	}
	if (fold->discarding)
		return FOUND_SOMETHING;

	stored = siblings_find(&fold->index, known, &step->key_shape, key);
	deferred = stored
				   ? (DeferredLoad *) DatumGetPointer(object_values(stored)[step->key_shape.nkeys])
				   : create_deferred(fold, step, known, key);
	object_values(object)[step->slot] = PointerGetDatum(deferred);
	object->states[step->slot] = SLOT_IS_SET;
	deferred->uses++;
	if (!step->mapping->lazy && deferred->last_asker != asker)
		results_add_deferred(&fold->graph->arena, asker, deferred);
	return step->mapping->many || step->mapping->lazy ? FOUND_SOMETHING : FOUND_PERHAPS;
}

Found
fold_selects(Fold *fold, const CompiledMap *compiled, GraphObject *object, bool arguments)
{
	Found found = FOUND_NOTHING;
	ListCell *cell;

	foreach(cell, compiled->selects)
		if (((SelectStep *) lfirst(cell))->mapping->is_argument == arguments)
		{
			Found more = fold_select(fold, lfirst(cell), object);

			found = Max(found, more);
		}
	return found;
}
