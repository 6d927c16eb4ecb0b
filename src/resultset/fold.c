/*
 * fold.c
 *	  Decides which result a row belongs to, and whether that is in the page.
 *
 * Under a flat map each row is a result.  Under resultOrdered only the latest result can grow.  In
 * both cases earlier results are complete, so reading can stop or pause.  Otherwise any row may add
 * to any result, and the keys of those outside the page must be remembered.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "resultset/dropped_rows.h"
#include "resultset/fold.h"
#include "resultset/multiple_resultsets.h"
#include "resultset/row_value.h"

void
fold_init(Fold *fold, Graph *graph, RoutineUse *routines, Whereabouts *where)
{
	*fold = (Fold){.page = WHOLE_PAGE,
				   .chunk_size = SIZE_MAX,
				   .chunk_results = PG_INT64_MAX,
				   .graph = graph,
				   .routines = routines,
				   .where = where,
				   .index.memory = graph->arena.memory};
}

void
fold_begin(Fold *fold, ResultSetWrapper *resultset)
{
	fold->resultset = resultset;
	if (fold->linked != NULL)
		fold->foreign_columns = resultset_columns(resultset, fold->linked->foreign_column);
}

static inline Siblings
siblings_in(Results *results)
{
	return (Siblings){&results->list, &results->state, results};
}

static void
add_result(Fold *fold, GraphObject *object)
{
	if (object != NULL && fold->linked != NULL)
		link_to_waiters(fold, object);
	siblings_add(&fold->index, siblings_in(fold->results),
				 object ? object : object_create(&fold->graph->arena, &null_shape));
}

/*
 * Makes a result that is not in the page, to learn whether it exists, and keeps only its key.
 * Returns NULL if it does not.
 */
static GraphObject *
make_outside(Fold *fold, CompiledMap *compiled, const NullableDatum *key)
{
	Arena *arena = &fold->graph->arena;
	ArenaMark mark = arena_mark(arena);
	const Shape *shape = &compiled->shape;
	GraphObject *object;

	fold->discarding = true;
	object = fold_object(fold, compiled, false);
	fold->discarding = false;
	arena_release(arena, mark);
	if (object == NULL)
		return NULL;

	object = object_create(arena, key ? shape : &null_shape);
	for (int i = 0; key != NULL && i < shape->nkeys; i++)
		/* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Branch): a key has shape->nkeys parts */
		if (!key[i].isnull)
		{
			int slot = shape->key_slots[i];

			object_values(object)[slot] = keep_datum(arena, key[i].value, &shape->slots[slot].type);
			object->states[slot] = SLOT_IS_SET;
		}
	object->flags = key ? OBJECT_KEYED : 0;
	return object;
}

static inline bool
next_is_in_page(const Fold *fold)
{
	return fold->count >= fold->page.skip && fold->count < fold->page.end;
}

/* Where all earlier results are complete: whether another may begin. */
static inline FoldOutcome
at_boundary(const Fold *fold)
{
	if (fold->count >= fold->page.end && !fold->counting)
		return FOLD_PAGE_COMPLETE;
	if (results_list(fold->results) != NULL &&
		(fold->graph->arena.size > fold->chunk_size ||
		 results_list(fold->results)->position >= fold->chunk_results))
		return FOLD_CHUNK_FULL;
	return FOLD_TAKEN;
}

static FoldOutcome
fold_flat_row(Fold *fold)
{
	FoldOutcome outcome = at_boundary(fold);

	if (outcome != FOLD_TAKEN)
		return outcome;
	if (next_is_in_page(fold))
		add_result(
			fold,
			fold_object(fold, compile_once(fold, choose_map(fold, fold->resultset->root)), false));
	fold->count++;
	return fold->count >= fold->page.end && !fold->counting ? FOLD_PAGE_COMPLETE : FOLD_TAKEN;
}

static bool
rows_are_grouped(Fold *fold)
{
	if (fold->are_grouped != NULL)
		fold->grouped = fold->are_grouped(fold->are_grouped_arg, fold->resultset->root);
	fold->are_grouped = NULL;
	return fold->grouped;
}

/* A result is forgotten as soon as another begins, and one that does not exist is not a null. */
static FoldOutcome
fold_ordered_row(Fold *fold, CompiledMap *compiled, const NullableDatum *key)
{
	GraphObject *open = fold->open;
	FoldOutcome outcome;

	if (key != NULL && open != NULL && fold->open_in == fold->results &&
		open->shape == &compiled->shape && (open->flags & OBJECT_KEYED) &&
		key_compare(key, open) == 0)
	{
		if (!fold->open_is_outside)
			revisit(fold, compiled, open);
		return FOLD_TAKEN;
	}

	if (fold->open_is_outside)
		arena_release(&fold->graph->arena, fold->open_mark);
	fold->open = NULL;
	fold->open_is_outside = false;
	if ((outcome = at_boundary(fold)) != FOLD_TAKEN)
		return outcome;

	fold->open_in = fold->results;
	fold->open_is_outside = !next_is_in_page(fold);
	fold->open_mark = arena_mark(&fold->graph->arena);
	fold->open = fold->open_is_outside ? make_outside(fold, compiled, key)
									   : fold_object(fold, compiled, key != NULL);
	if (fold->open != NULL && !fold->open_is_outside)
		add_result(fold, fold->open);
	fold->count += fold->open != NULL;
	if (!fold->grouped && fold->open != NULL && key != NULL && !rows_are_grouped(fold))
		dropped_check_order(fold, &compiled->shape, key);
	return FOLD_TAKEN;
}

static FoldOutcome
fold_unordered_row(Fold *fold, CompiledMap *compiled, const NullableDatum *key)
{
	GraphObject *object = NULL;
	FoldOutcome outcome;

	if (key != NULL)
		object = siblings_find(&fold->index, siblings_in(fold->results), &compiled->shape, key);
	if (object != NULL)
	{
		revisit(fold, compiled, object);
		return FOLD_TAKEN;
	}

	if (key != NULL &&
		siblings_find(&fold->index, siblings_in(&fold->outside), &compiled->shape, key) != NULL)
		return FOLD_TAKEN;
	if ((outcome = at_boundary(fold)) != FOLD_TAKEN && rows_are_grouped(fold))
		return outcome;
	if (next_is_in_page(fold))
		add_result(fold, fold_object(fold, compiled, key != NULL));
	else if (fold->count >= fold->page.end && !fold->counting)
		return FOLD_TAKEN;
	else if (key != NULL && (object = make_outside(fold, compiled, key)) != NULL)
		siblings_add(&fold->index, siblings_in(&fold->outside), object);
	fold->count++;
	return FOLD_TAKEN;
}

FoldOutcome
fold_row(Fold *fold, const TupleTableSlot *row)
{
	NullableDatum buffer[KEYS_ON_STACK];
	const NullableDatum *key;
	CompiledMap *compiled;

	if (fold->row_memory_used)
		MemoryContextReset(fold->row_memory);
	fold->row_memory_used = false;
	fold->values = row->tts_values;
	fold->nulls = row->tts_isnull;
	if (!fold->resultset->root->joins_rows)
		return fold_flat_row(fold);

	compiled = compile_once(fold, choose_map(fold, fold->resultset->root));
	if (!fold->ordered &&
		match_last_key(fold, compiled, siblings_in(fold->results)) == KEY_MATCH_LAST)
	{
		revisit(fold, compiled, results_list(fold->results));
		return FOLD_TAKEN;
	}
	key = read_row_key(fold, compiled, buffer);
	return fold->ordered ? fold_ordered_row(fold, compiled, key)
						 : fold_unordered_row(fold, compiled, key);
}

void
fold_forget(Fold *fold)
{
	siblings_forget(&fold->index);
	if (fold->states != NULL)
		memset(fold->states, 0, fold->nstates * sizeof(FoldState));
	*fold->results = fold->outside = (Results){0};
}

void
fold_end(Fold *fold)
{
	siblings_forget(&fold->index);
	if (fold->states != NULL)
		pfree(fold->states);
	if (fold->seen_keys != NULL)
		pfree(fold->seen_keys);
	if (fold->row_memory != NULL)
		MemoryContextDelete(fold->row_memory);
	fold->seen_keys = NULL;
	fold->states = NULL;
	fold->nstates = 0;
	fold->row_memory = NULL;
	fold->row_memory_used = false;
}
