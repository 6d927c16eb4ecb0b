/*
 * current_row.c
 *	  What reading a row seldom needs: conversions, discriminators and memory.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "resultset/current_row.h"

/* CompiledMaps are compiled as rows need them, so the number of states grows. */
void
row_add_states(Fold *fold)
{
	int nstates = fold->resultset->nstates * 2;
	FoldState *states = MemoryContextAllocZero(fold->index.memory, nstates * sizeof(FoldState));

	if (fold->states != NULL)
	{
		memcpy(states, fold->states, fold->nstates * sizeof(FoldState));
		pfree(fold->states);
	}
	fold->states = states;
	fold->nstates = nstates;
}

MemoryContext
row_enter_memory(Fold *fold)
{
	if (fold->row_memory == NULL)
		fold->row_memory =
			AllocSetContextCreate(fold->index.memory, "pgbatis row", ALLOCSET_DEFAULT_SIZES);
	fold->row_memory_used = true;
	return MemoryContextSwitchTo(fold->row_memory);
}

NullableDatum
row_convert_column(Fold *fold, const ColumnReader *reader, NullableDatum value)
{
	const Place *place = fold->where->place;
	MemoryContext caller;

	if (column_convert_quickly(reader, &value))
		return value;
	caller = row_enter_memory(fold);
	fold->where->place = reader->place;
	value = column_convert(reader, value, fold->routines);
	fold->where->place = place;
	MemoryContextSwitchTo(caller);
	return value;
}

static CompiledMap *
matching_case(Fold *fold, CompiledMap *compiled)
{
	MemoryContext caller;
	NullableDatum value;
	const char *text;
	ListCell *cell;

	if (!compiled->discriminator_ready)
		compiled_map_build_discriminator(fold->resultset, compiled, fold->where);
	value = read_column(fold, &compiled->discriminator);
	caller = row_enter_memory(fold);
	text = column_case_text(&compiled->discriminator, value);
	MemoryContextSwitchTo(caller);
	foreach(cell, compiled->cases)
		if (strcmp(((CompiledCase *) lfirst(cell))->value, text) == 0)
			return ((CompiledCase *) lfirst(cell))->compiled;
	return NULL;
}

/* A chosen map may choose again.  That ends at the first map that is chosen twice. */
CompiledMap *
row_follow_discriminators(Fold *fold, CompiledMap *compiled)
{
	List *chosen = NIL;

	while (compiled->map->discriminator != NULL)
	{
		CompiledMap *next = matching_case(fold, compiled);
		MemoryContext caller;

		if (next == NULL || next == compiled)
			break;
		if (next->map->discriminator == NULL || list_member_ptr(chosen, next))
			return next;
		caller = row_enter_memory(fold);
		chosen = lappend(chosen, next);
		MemoryContextSwitchTo(caller);
		compiled = next;
	}
	return compiled;
}
