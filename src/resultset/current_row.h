/*
 * current_row.h
 *	  Reads values, keys and discriminators from the current row.  Private to this module.
 */
#ifndef PGBATIS_CURRENT_ROW_H
#define PGBATIS_CURRENT_ROW_H

#include "resultset/result_context.h"
#include "util/copy.h"

#define KEYS_ON_STACK 4

/* Ordered, so that the larger of two is what both together amount to. */
typedef enum Found
{
	FOUND_NOTHING,
	FOUND_PERHAPS, /* if a nested select finds something */
	FOUND_SOMETHING
} Found;

/* What a map, or a SelectStep, needs to remember during one fold. */
struct FoldState
{
	GraphObject *ancestor; /* the map's object that the row is inside of */
	Datum keys;			   /* the step's list of distinct keys, and its state */
	uint8 keys_state;
};

extern void row_add_states(Fold *fold);

/* Switches to memory that lasts until the next row. */
extern MemoryContext row_enter_memory(Fold *fold);
extern NullableDatum row_convert_column(Fold *fold, const ColumnReader *reader,
										NullableDatum value);
extern CompiledMap *row_follow_discriminators(Fold *fold, CompiledMap *compiled);

static inline FoldState *
state_at(Fold *fold, int number)
{
	if (unlikely(number >= fold->nstates))
		row_add_states(fold);
	return &fold->states[number];
}

static inline NullableDatum
read_column(Fold *fold, const ColumnReader *reader)
{
	NullableDatum value = {fold->values[reader->column], fold->nulls[reader->column]};

	if (unlikely(!reader->direct || (reader->type.length == -1 && !value.isnull &&
									 (VARATT_IS_EXTERNAL(DatumGetPointer(value.value)) ||
									  VARATT_IS_COMPRESSED(DatumGetPointer(value.value))))))
		return row_convert_column(fold, reader, value);
	return value;
}

static pg_attribute_always_inline Datum
keep_datum(Arena *arena, Datum datum, const DatumType *type)
{
	const char *bytes = DatumGetPointer(datum);
	Size size;

	if (type->by_value)
		return datum;
	if (type->length == -1 && VARATT_IS_SHORT(bytes))
	{
		char *copy = arena_take_unaligned(arena, VARSIZE_SHORT(bytes));

		copy_short(copy, bytes, VARSIZE_SHORT(bytes));
		return PointerGetDatum(copy);
	}
	size = type->length > 0		? (Size) type->length
		   : type->length == -1 ? VARSIZE(bytes)
								: strlen(bytes) + 1;
	return PointerGetDatum(memcpy(arena_take(arena, size), bytes, size));
}

/* Reads into "buffer" if the key fits it.  Returns NULL if all its parts are null. */
static inline NullableDatum *
read_key(Fold *fold, const ColumnReader *readers, int count, NullableDatum *buffer,
		 bool nulls_count)
{
	bool found = false;

	if (unlikely(count > KEYS_ON_STACK))
	{
		MemoryContext caller = row_enter_memory(fold);

		buffer = palloc(count * sizeof(NullableDatum));
		MemoryContextSwitchTo(caller);
	}
	for (int i = 0; i < count; i++)
	{
		buffer[i] = read_column(fold, &readers[i]);
		found |= !buffer[i].isnull || nulls_count;
	}
	return found ? buffer : NULL;
}

static inline NullableDatum *
read_row_key(Fold *fold, const CompiledMap *compiled, NullableDatum *buffer)
{
	return read_key(fold, compiled->keys, compiled->shape.nkeys, buffer,
					fold->resultset->config->instance_for_empty_row);
}

typedef enum KeyMatch
{
	KEY_MATCH_UNSURE,
	KEY_MATCH_LAST, /* the row belongs to the list's last member */
	KEY_MATCH_NEW	/* it has a key, which no member has */
} KeyMatch;

/* What read_row_key and siblings_find would say, for the commonest rows. */
static inline KeyMatch
match_last_key(const Fold *fold, const CompiledMap *compiled, Siblings siblings)
{
	const GraphObject *last = (GraphObject *) DatumGetPointer(*siblings.list);
	int slot;
	int64 key;
	int64 last_key;

	if (!compiled->has_word_key || fold->nulls[compiled->keys[0].column])
		return KEY_MATCH_UNSURE;
	if (last == NULL)
		return KEY_MATCH_NEW;
	slot = compiled->shape.key_slots[0];
	if (last->shape != &compiled->shape || !(last->flags & OBJECT_KEYED) ||
		last->states[slot] != SLOT_IS_SET)
		return KEY_MATCH_UNSURE;
	key = datum_word(fold->values[compiled->keys[0].column], &compiled->keys[0].type);
	last_key = datum_word(object_values(last)[slot], &compiled->keys[0].type);
	if (key == last_key)
		return KEY_MATCH_LAST;
	return key > last_key && !(*siblings.state & LIST_UNSORTED) ? KEY_MATCH_NEW : KEY_MATCH_UNSURE;
}

static inline CompiledMap *
choose_map(Fold *fold, CompiledMap *compiled)
{
	return unlikely(compiled->map->discriminator != NULL)
			   ? row_follow_discriminators(fold, compiled)
			   : compiled;
}

static inline CompiledMap *
compile_once(Fold *fold, CompiledMap *compiled)
{
	if (unlikely(!compiled->ready))
		compiled_map_build(fold->resultset, compiled, fold->where);
	return compiled;
}

/* Adds a member that stands for an object which is in another list. */
static inline void
add_stand_in(Fold *fold, Siblings siblings, const Shape *shape, GraphObject *object)
{
	GraphObject *stand_in = object_create(&fold->graph->arena, shape);

	object_values(stand_in)[0] = PointerGetDatum(object);
	siblings_add(&fold->index, siblings, stand_in);
}

#endif
