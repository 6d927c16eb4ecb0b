/*
 * row_value.c
 *	  Makes rows into objects, by MyBatis' rules.
 *
 * A row visits the result map's tree.  At each level its key either finds a known object, which
 * then only takes more children, or makes a new one from the row's values.  A new object in which
 * nothing is found does not exist, and its memory is taken back at once.  An object without a key
 * is never found again, and neither is anything inside it.
 */
#include "postgres.h"

#include "resultset/compiler.h"
#include "resultset/dropped_rows.h"
#include "resultset/multiple_resultsets.h"
#include "resultset/nested_select.h"
#include "resultset/row_value.h"
#include "util/limit.h"

/* A dotted null is set only where an earlier property has made the object that holds it. */
static bool
holder_exists(const GraphObject *object, List *companions)
{
	ListCell *cell;

	foreach(cell, companions)
		if (object->states[lfirst_int(cell)] & SLOT_IS_SET)
			return true;
	return companions == NIL;
}

static pg_attribute_always_inline Found
fold_columns(Fold *fold, const CompiledMap *compiled, GraphObject *object, int first, int end)
{
	Datum *values = object_values(object);
	bool found = false;

	for (const ColumnStep *step = compiled->columns + first; step < compiled->columns + end; step++)
	{
		NullableDatum value = read_column(fold, &step->reader);

		if (likely(!value.isnull))
		{
			values[step->slot] = keep_datum(&fold->graph->arena, value.value, &step->reader.type);
			object->states[step->slot] = SLOT_IS_SET;
			found |= step->counts;
		}
		else if (step->sets_null && holder_exists(object, step->companions))
			object->states[step->slot] = SLOT_IS_NULL;
	}
	return found ? FOUND_SOMETHING : FOUND_NOTHING;
}

static inline Found
found_in(const GraphObject *object)
{
	return object->flags & OBJECT_PROVISIONAL ? FOUND_PERHAPS : FOUND_SOMETHING;
}

static GraphObject *
fold_argument(Fold *fold, JoinStep *step)
{
	CompiledMap *compiled;

	if (step->never && step->missing_column == NULL)
		return NULL;
	compiled = compile_once(fold, choose_map(fold, step->child));
	if (unlikely(compiled->skipped_join != NULL))
		dropped_report_join(fold, step, compiled->skipped_join);
	return fold_object(fold, compiled, false);
}

void
revisit_arguments(Fold *fold, const CompiledMap *compiled, const GraphObject *object)
{
	bool was_discarding = fold->discarding;
	ListCell *cell;

	fold->discarding = true;
	foreach(cell, compiled->untyped_arguments)
	{
		JoinStep *step = lfirst(cell);
		ArenaMark mark = arena_mark(&fold->graph->arena);
		const GraphObject *child = fold_argument(fold, step);

		if (child != NULL)
			dropped_check_argument(
				fold, step, (GraphObject *) DatumGetPointer(object_values(object)[step->slot]),
				child);
		arena_release(&fold->graph->arena, mark);
	}
	fold->discarding = was_discarding;
}

static Found
fold_arguments(Fold *fold, const CompiledMap *compiled, GraphObject *object)
{
	Found found = fold_columns(fold, compiled, object, 0, compiled->nargument_columns);
	Found selected = fold_selects(fold, compiled, object, true);
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, compiled->argument_joins)
	{
		JoinStep *step = lfirst(cell);
		GraphObject *child = fold_argument(fold, step);

		if (child == NULL)
			continue;
		siblings_add(&fold->index, siblings_of(object, step->slot), child);
		found = Max(found, found_in(child));
	}
	return Max(found, selected);
}

static Found
fold_extras(Fold *fold, const CompiledMap *compiled, GraphObject *object)
{
	Found found = fold_selects(fold, compiled, object, false);
	ListCell *cell;

	foreach(cell, compiled->links)
	{
		if (!fold->discarding)
			link_await(fold, lfirst(cell), object);
		found = FOUND_SOMETHING;
	}
	return found;
}

static inline Found
fill_object(Fold *fold, const CompiledMap *compiled, GraphObject *object)
{
	Found found = FOUND_NOTHING;
	Found more;

	/* Without any of its constructor's arguments there is no object, whatever else the row has. */
	if (compiled->has_constructor &&
		(found = fold_arguments(fold, compiled, object)) == FOUND_NOTHING)
		return FOUND_NOTHING;

	more = fold_columns(fold, compiled, object, compiled->nargument_columns, compiled->ncolumns);
	found = Max(found, more);
	if (compiled->has_extras)
	{
		more = fold_extras(fold, compiled, object);
		found = Max(found, more);
	}
	if (compiled->joins != NIL)
	{
		more = fold_joins(fold, compiled, object, true);
		found = Max(found, more);
	}
	if (found != FOUND_SOMETHING && fold->resultset->config->instance_for_empty_row &&
		compiled->shape.kind == SHAPE_OBJECT)
		return FOUND_SOMETHING;
	return found;
}

GraphObject *
fold_object(Fold *fold, CompiledMap *compiled, bool keyed)
{
	Arena *arena = &fold->graph->arena;
	ArenaMark mark = arena_mark(arena);
	GraphObject *object = object_create(arena, &compiled->shape);
	Found found;

	if (unlikely(++fold->depth > CHECKED_DEPTH))
		limit_check_depth(fold->depth, "result");
	object->flags = keyed ? OBJECT_KEYED : 0;
	found = fill_object(fold, compiled, object);
	fold->depth--;

	if (found == FOUND_NOTHING)
	{
		arena_release(arena, mark);
		return NULL;
	}
	if (found == FOUND_PERHAPS)
	{
		object->flags |= OBJECT_PROVISIONAL;
		fold->graph->has_provisional = true;
	}
	return object;
}

static pg_noinline void
refuse_missing_column(const Fold *fold, const JoinStep *step)
{
	fold->where->place = &step->mapping->place;
	resultset_require_column(fold->resultset, step->child->prefix, step->missing_column);
}

/* A column that is missing is an error only for a row whose fate depends on it. */
static inline bool
passes_not_null(const Fold *fold, const JoinStep *step)
{
	ListCell *cell;

	if (likely(step->not_null_columns == NIL && !step->never))
		return true;
	foreach(cell, step->not_null_columns)
		if (!fold->nulls[lfirst_int(cell)])
			return true;
	if (unlikely(step->missing_column != NULL))
		refuse_missing_column(fold, step);
	return false;
}

/* Returns NULL if the child is new, and then tells whether it has a key. */
static pg_noinline GraphObject *
search_child(Fold *fold, const JoinStep *step, GraphObject *parent, const CompiledMap *compiled,
			 bool *keyed)
{
	const Shape *shape = &compiled->shape;
	NullableDatum buffer[KEYS_ON_STACK];
	const NullableDatum *key = read_row_key(fold, compiled, buffer);
	GraphObject *child;
	ListCell *cell;

	*keyed = key != NULL;
	if (key == NULL)
		return NULL;
	child = siblings_find(&fold->index, siblings_of(parent, step->slot), shape, key);
	foreach(cell, step->twin_slots)
		if (child == NULL)
			child = siblings_find(&fold->index, siblings_of(parent, lfirst_int(cell)), shape, key);
	return child;
}

static inline GraphObject *
find_child(Fold *fold, const JoinStep *step, GraphObject *parent, const CompiledMap *compiled,
		   bool *keyed)
{
	Siblings siblings = siblings_of(parent, step->slot);
	KeyMatch match;

	*keyed = (parent->flags & OBJECT_KEYED) != 0;
	if (!*keyed)
		return NULL;
	match = step->twin_slots ? KEY_MATCH_UNSURE : match_last_key(fold, compiled, siblings);
	if (match == KEY_MATCH_UNSURE)
		return search_child(fold, step, parent, compiled, keyed);
	return match == KEY_MATCH_LAST ? (GraphObject *) DatumGetPointer(*siblings.list) : NULL;
}

static inline Found
fold_join(Fold *fold, JoinStep *step, GraphObject *parent, bool parent_is_new)
{
	GraphObject *ancestor =
		step->may_be_ancestor ? state_at(fold, step->child->ancestor_state)->ancestor : NULL;
	bool keyed;
	CompiledMap *compiled;
	GraphObject *child;

	if (unlikely(ancestor != NULL))
	{
		if (parent_is_new)
			add_stand_in(fold, siblings_of(parent, step->slot), &ancestor_shape, ancestor);
		return FOUND_NOTHING;
	}
	if (step->many)
		parent->states[step->slot] |= SLOT_IS_SET;
	if (!passes_not_null(fold, step))
		return FOUND_NOTHING;

	compiled = compile_once(fold, choose_map(fold, step->child));
	child = find_child(fold, step, parent, compiled, &keyed);
	if (child != NULL)
	{
		revisit(fold, compiled, child);
		return FOUND_NOTHING;
	}

	child = fold_object(fold, compiled, keyed);
	if (child == NULL)
		return FOUND_NOTHING;
	if (!step->many && unlikely(!parent_is_new))
		dropped_check_child(
			fold, step, (GraphObject *) DatumGetPointer(object_values(parent)[step->slot]), child);
	siblings_add(&fold->index, siblings_of(parent, step->slot), child);
	return found_in(child);
}

/* As in MyBatis, leaving a map clears its ancestor and does not bring back an outer one. */
Found
fold_joins(Fold *fold, const CompiledMap *compiled, GraphObject *object, bool is_new)
{
	Found found = FOUND_NOTHING;
	ListCell *cell;

	/* Maps that join one map in several places can make a single row take for ever. */
	CHECK_FOR_INTERRUPTS();
	state_at(fold, compiled->ancestor_state)->ancestor = object;
	foreach(cell, compiled->joins)
	{
		Found more = fold_join(fold, lfirst(cell), object, is_new);

		found = Max(found, more);
	}
	fold->states[compiled->ancestor_state].ancestor = NULL;
	return found;
}
