/*
 * fold.c
 *	  Turns rows into objects, by MyBatis' rules.
 *
 * A row visits the result map's tree.  At each level its key either finds a known object, which
 * then only takes more children, or makes a new one from the row's values.  A new object in which
 * nothing is found does not exist, and its memory is taken back at once.  An object without a key
 * is never found again, and neither is anything inside it.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "fold/fold.h"
#include "util/limit.h"

#define KEYS_ON_STACK 4
#define CHECKED_DEPTH 8 /* shallower than this, the writers' check of the depth is soon enough */

/* Ordered, so that the larger of two is what both together amount to. */
typedef enum Finding
{
	FOUND_NOTHING,
	FOUND_PERHAPS, /* if a nested select finds something */
	FOUND_SOMETHING
} Finding;

/* What a map, or a SelectStep, needs to remember during one fold. */
struct FoldState
{
	GraphObject *ancestor; /* the map's object that the row is inside of */
	Datum keys;			   /* the step's list of distinct keys, and its state */
	uint8 keys_state;
};

/* An object whose property waits for a later result set. */
typedef struct Waiter
{
	GraphObject *object;
	int slot;
} Waiter;

static GraphObject *make_object(Fold *fold, Program *program, bool keyed);
static Finding fold_joins(Fold *fold, const Program *program, GraphObject *object, bool is_new);

void
fold_init(Fold *fold, Graph *graph, RoutineUse *routines, Whereabouts *where)
{
	*fold = (Fold){.page = WHOLE_PAGE,
				   .chunk_size = SIZE_MAX,
				   .graph = graph,
				   .routines = routines,
				   .where = where,
				   .index.memory = graph->arena.memory};
}

void
fold_begin(Fold *fold, ProgramSet *programs)
{
	fold->programs = programs;
	if (fold->linked != NULL)
		fold->foreign_columns = programs_columns(programs, fold->linked->foreign_column);
}

/* Programs are compiled as rows need them, so the number of states grows. */
static pg_noinline void
add_states(Fold *fold)
{
	int nstates = fold->programs->nstates * 2;
	FoldState *states = MemoryContextAllocZero(fold->index.memory, nstates * sizeof(FoldState));

	if (fold->states != NULL)
	{
		memcpy(states, fold->states, fold->nstates * sizeof(FoldState));
		pfree(fold->states);
	}
	fold->states = states;
	fold->nstates = nstates;
}

static inline FoldState *
state_at(Fold *fold, int number)
{
	if (unlikely(number >= fold->nstates))
		add_states(fold);
	return &fold->states[number];
}

/* Switches to memory that lasts until the next row. */
static MemoryContext
enter_row_memory(Fold *fold)
{
	if (fold->row_memory == NULL)
		fold->row_memory =
			AllocSetContextCreate(fold->index.memory, "pgbatis row", ALLOCSET_DEFAULT_SIZES);
	fold->row_memory_used = true;
	return MemoryContextSwitchTo(fold->row_memory);
}

static pg_noinline NullableDatum
convert_column(Fold *fold, const ColumnReader *reader, NullableDatum value)
{
	MemoryContext caller = enter_row_memory(fold);
	const Place *place = fold->where->place;

	fold->where->place = reader->place;
	value = column_convert(reader, value, fold->routines);
	fold->where->place = place;
	MemoryContextSwitchTo(caller);
	return value;
}

static inline NullableDatum
read_column(Fold *fold, const ColumnReader *reader)
{
	NullableDatum value = {fold->values[reader->column], fold->nulls[reader->column]};

	if (unlikely(!reader->direct || (reader->type.length == -1 && !value.isnull &&
									 (VARATT_IS_EXTERNAL(DatumGetPointer(value.value)) ||
									  VARATT_IS_COMPRESSED(DatumGetPointer(value.value))))))
		return convert_column(fold, reader, value);
	return value;
}

static inline Datum
keep_datum(Arena *arena, Datum datum, const DatumType *type)
{
	const char *bytes = DatumGetPointer(datum);
	Size size;

	if (type->by_value)
		return datum;
	if (type->length == -1 && VARATT_IS_SHORT(bytes))
	{
		size = VARSIZE_SHORT(bytes);
		return PointerGetDatum(memcpy(arena_take_unaligned(arena, size), bytes, size));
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
		MemoryContext caller = enter_row_memory(fold);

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
read_row_key(Fold *fold, const Program *program, NullableDatum *buffer)
{
	return read_key(fold, program->keys, program->shape.nkeys, buffer,
					fold->programs->config->instance_for_empty_row);
}

static Program *
matching_case(Fold *fold, Program *program)
{
	MemoryContext caller;
	NullableDatum value;
	const char *text;
	ListCell *cell;

	if (!program->chooser_ready)
		program_compile_chooser(fold->programs, program, fold->where);
	value = read_column(fold, &program->discriminator);
	caller = enter_row_memory(fold);
	text = column_case_text(&program->discriminator, value);
	MemoryContextSwitchTo(caller);
	foreach(cell, program->cases)
		if (strcmp(((ProgramCase *) lfirst(cell))->value, text) == 0)
			return ((ProgramCase *) lfirst(cell))->program;
	return NULL;
}

/* A chosen map may choose again.  That ends at the first map that is chosen twice. */
static pg_noinline Program *
follow_discriminators(Fold *fold, Program *program)
{
	List *chosen = NIL;

	while (program->map->discriminator != NULL)
	{
		Program *next = matching_case(fold, program);
		MemoryContext caller;

		if (next == NULL || next == program)
			break;
		if (next->map->discriminator == NULL || list_member_ptr(chosen, next))
			return next;
		caller = enter_row_memory(fold);
		chosen = lappend(chosen, next);
		MemoryContextSwitchTo(caller);
		program = next;
	}
	return program;
}

static inline Program *
choose_program(Fold *fold, Program *program)
{
	return unlikely(program->map->discriminator != NULL) ? follow_discriminators(fold, program)
														 : program;
}

static inline Program *
compiled(Fold *fold, Program *program)
{
	if (unlikely(!program->ready))
		program_compile(fold->programs, program, fold->where);
	return program;
}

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

static inline Finding
fold_columns(Fold *fold, const Program *program, GraphObject *object, int first, int end)
{
	Datum *values = object_values(object);
	bool found = false;

	for (const ColumnStep *step = program->columns + first; step < program->columns + end; step++)
	{
		NullableDatum value = read_column(fold, &step->reader);

		if (!value.isnull)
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

static Request *
create_request(Fold *fold, const SelectStep *step, Siblings known, const NullableDatum *key)
{
	Arena *arena = &fold->graph->arena;
	const Shape *shape = &step->key_shape;
	GraphObject *stored = object_create(arena, shape);
	Request *request = arena_take(arena, sizeof(Request));

	if (step->mapping->fault != NULL)
		fault_raise(step->mapping->fault, fold->where);
	for (int i = 0; i < shape->nkeys; i++)
		if (!key[i].isnull)
		{
			object_values(stored)[i] = keep_datum(arena, key[i].value, &shape->slots[i].type);
			stored->states[i] = SLOT_IS_SET;
		}
	object_values(stored)[shape->nkeys] = PointerGetDatum(request);
	stored->flags = OBJECT_KEYED;
	siblings_add(&fold->index, known, stored);

	*request = (Request){step->mapping, stored};
	fold->graph->may_have_lazy |= step->mapping->lazy;
	if (!step->mapping->lazy)
	{
		MemoryContext caller = MemoryContextSwitchTo(arena->memory);

		fold->graph->pending = lappend(fold->graph->pending, request);
		MemoryContextSwitchTo(caller);
	}
	return request;
}

/*
 * An association that has its row to itself makes the object exist only if it finds something.
 * Where the key has come before, MyBatis defers the load and counts that as found.
 */
static Finding
fold_select(Fold *fold, const SelectStep *step, GraphObject *object)
{
	NullableDatum buffer[KEYS_ON_STACK];
	NullableDatum *key = read_key(fold, step->keys, step->key_shape.nkeys, buffer, false);
	FoldState *state = state_at(fold, step->state);
	Siblings known = {&state->keys, &state->keys_state, step};
	GraphObject *stored;
	Request *request;
	bool repeated;

	if (key == NULL)
	{
		if (fold->programs->config->call_setters_on_nulls)
			object->states[step->slot] = SLOT_IS_NULL;
		return FOUND_NOTHING;
	}
	if (fold->discarding)
		return FOUND_SOMETHING;

	stored = siblings_find(&fold->index, known, &step->key_shape, key);
	request = stored ? (Request *) DatumGetPointer(object_values(stored)[step->key_shape.nkeys])
					 : create_request(fold, step, known, key);
	object_values(object)[step->slot] = PointerGetDatum(request);
	object->states[step->slot] = SLOT_IS_SET;
	repeated = request->asker == fold->results;
	request->asker = fold->results;
	request->uses++;
	return repeated || step->mapping->many || step->mapping->lazy ? FOUND_SOMETHING : FOUND_PERHAPS;
}

static Finding
fold_selects(Fold *fold, const Program *program, GraphObject *object, bool arguments)
{
	Finding found = FOUND_NOTHING;
	ListCell *cell;

	foreach(cell, program->selects)
		if (((SelectStep *) lfirst(cell))->mapping->is_argument == arguments)
		{
			Finding more = fold_select(fold, lfirst(cell), object);

			found = Max(found, more);
		}
	return found;
}

/* Result sets are matched by the text of their columns, in the current memory context. */
static StringInfo
link_key(const Fold *fold, const Mapping *mapping, List *columns)
{
	StringInfo key = makeStringInfo();
	ListCell *cell;

	appendStringInfoString(key, mapping->result_set);
	foreach(cell, columns)
	{
		int column = lfirst_int(cell);

		appendStringInfoChar(key, '\0');
		if (!fold->nulls[column])
			appendStringInfo(
				key, "=%s",
				column_text(fold->values[column],
							TupleDescAttr(fold->programs->descriptor, column)->atttypid));
	}
	return key;
}

static void
await_result_set(Fold *fold, const LinkStep *step, GraphObject *object)
{
	Graph *graph = fold->graph;
	MemoryContext caller = enter_row_memory(fold);
	StringInfo key = link_key(fold, step->mapping, step->columns);
	Waiter *waiter = arena_take(&graph->arena, sizeof(Waiter));
	const Mapping *earlier;
	void **waiters;

	MemoryContextSwitchTo(graph->arena.memory);
	if (graph->waiting == NULL)
	{
		graph->awaited_sets = table_new(CurrentMemoryContext);
		graph->waiting = table_new(CurrentMemoryContext);
	}
	earlier = table_get_name(graph->awaited_sets, step->mapping->result_set);
	if (earlier != NULL && strcmp(earlier->property, step->mapping->property) != 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
				errmsg("properties \"%s\" and \"%s\" are both mapped to the result set \"%s\"",
					   earlier->property, step->mapping->property, earlier->result_set));
	table_put_name(graph->awaited_sets, step->mapping->result_set,
				   unconstify(Mapping *, step->mapping));

	*waiter = (Waiter){object, step->slot};
	waiters = table_enter(
		graph->waiting, memcpy(arena_take(&graph->arena, key->len), key->data, key->len), key->len);
	*waiters = lappend(*waiters, waiter);
	MemoryContextSwitchTo(caller);
}

static void
add_stand_in(Fold *fold, Siblings siblings, const Shape *shape, GraphObject *object)
{
	GraphObject *stand_in = object_create(&fold->graph->arena, shape);

	object_values(stand_in)[0] = PointerGetDatum(object);
	siblings_add(&fold->index, siblings, stand_in);
}

static void
link_to_waiters(Fold *fold, GraphObject *object)
{
	MemoryContext caller = enter_row_memory(fold);
	StringInfo key = link_key(fold, fold->linked, fold->foreign_columns);
	ListCell *cell;

	MemoryContextSwitchTo(caller);
	foreach(cell, (List *) table_get(fold->graph->waiting, key->data, key->len))
	{
		const Waiter *waiter = lfirst(cell);

		add_stand_in(fold, siblings_of(waiter->object, waiter->slot), &alias_shape, object);
	}
}

static inline Finding
finding_of(const GraphObject *object)
{
	return object->flags & OBJECT_PROVISIONAL ? FOUND_PERHAPS : FOUND_SOMETHING;
}

static Finding
fold_arguments(Fold *fold, const Program *program, GraphObject *object)
{
	Finding found = fold_columns(fold, program, object, 0, program->nargument_columns);
	Finding selected = fold_selects(fold, program, object, true);
	ListCell *cell;

	foreach(cell, program->argument_joins)
	{
		const JoinStep *step = lfirst(cell);
		GraphObject *child =
			step->never
				? NULL
				: make_object(fold, compiled(fold, choose_program(fold, step->child)), false);

		if (child == NULL)
			continue;
		siblings_add(&fold->index, siblings_of(object, step->slot), child);
		found = Max(found, finding_of(child));
	}
	return Max(found, selected);
}

static Finding
fold_extras(Fold *fold, const Program *program, GraphObject *object)
{
	Finding found = fold_selects(fold, program, object, false);
	ListCell *cell;

	foreach(cell, program->links)
	{
		if (!fold->discarding)
			await_result_set(fold, lfirst(cell), object);
		found = FOUND_SOMETHING;
	}
	return found;
}

static inline Finding
fill_object(Fold *fold, const Program *program, GraphObject *object)
{
	Finding found = FOUND_NOTHING;
	Finding more;

	/* Without any of its constructor's arguments there is no object, whatever else the row has. */
	if (program->has_constructor &&
		(found = fold_arguments(fold, program, object)) == FOUND_NOTHING)
		return FOUND_NOTHING;

	more = fold_columns(fold, program, object, program->nargument_columns, program->ncolumns);
	found = Max(found, more);
	if (program->has_extras)
	{
		more = fold_extras(fold, program, object);
		found = Max(found, more);
	}
	if (program->joins != NIL)
	{
		more = fold_joins(fold, program, object, true);
		found = Max(found, more);
	}
	if (found != FOUND_SOMETHING && fold->programs->config->instance_for_empty_row &&
		program->shape.kind == SHAPE_OBJECT)
		return FOUND_SOMETHING;
	return found;
}

/* Returns NULL if the row has nothing for it. */
static GraphObject *
make_object(Fold *fold, Program *program, bool keyed)
{
	Arena *arena = &fold->graph->arena;
	ArenaMark mark = arena_mark(arena);
	GraphObject *object = object_create(arena, &program->shape);
	Finding found;

	if (unlikely(++fold->depth > CHECKED_DEPTH))
		limit_check_depth(fold->depth, "result");
	object->flags = keyed ? OBJECT_KEYED : 0;
	found = fill_object(fold, program, object);
	fold->depth--;

	if (found == FOUND_NOTHING)
	{
		arena_release(arena, mark);
		return NULL;
	}
	if (found == FOUND_PERHAPS)
		object->flags |= OBJECT_PROVISIONAL;
	return object;
}

static inline bool
passes_not_null(const Fold *fold, const JoinStep *step)
{
	ListCell *cell;

	if (likely(step->not_null_columns == NIL))
		return !step->never;
	foreach(cell, step->not_null_columns)
		if (!fold->nulls[lfirst_int(cell)])
			return true;
	return false;
}

static inline GraphObject *
find_child(Fold *fold, const JoinStep *step, GraphObject *parent, const Shape *shape,
		   const NullableDatum *key)
{
	GraphObject *child = siblings_find(&fold->index, siblings_of(parent, step->slot), shape, key);
	ListCell *cell;

	foreach(cell, step->twin_slots)
		if (child == NULL)
			child = siblings_find(&fold->index, siblings_of(parent, lfirst_int(cell)), shape, key);
	return child;
}

static inline void
revisit(Fold *fold, const Program *program, GraphObject *object)
{
	if (program->joins == NIL)
		return;
	if (unlikely(++fold->depth > CHECKED_DEPTH))
		check_stack_depth();
	fold_joins(fold, program, object, false);
	fold->depth--;
}

static inline Finding
fold_join(Fold *fold, const JoinStep *step, GraphObject *parent, bool parent_is_new)
{
	GraphObject *ancestor =
		step->may_be_ancestor ? state_at(fold, step->child->ancestor_state)->ancestor : NULL;
	NullableDatum buffer[KEYS_ON_STACK];
	NullableDatum *key = NULL;
	Program *program;
	GraphObject *child;

	if (unlikely(ancestor != NULL))
	{
		if (parent_is_new)
			add_stand_in(fold, siblings_of(parent, step->slot), &ancestor_shape, ancestor);
		return FOUND_NOTHING;
	}
	if (step->mapping->many)
		parent->states[step->slot] |= SLOT_IS_SET;
	if (!passes_not_null(fold, step))
		return FOUND_NOTHING;

	program = compiled(fold, choose_program(fold, step->child));
	if (parent->flags & OBJECT_KEYED)
		key = read_row_key(fold, program, buffer);
	if (key != NULL && (child = find_child(fold, step, parent, &program->shape, key)) != NULL)
	{
		revisit(fold, program, child);
		return FOUND_NOTHING;
	}

	child = make_object(fold, program, key != NULL);
	if (child == NULL)
		return FOUND_NOTHING;
	siblings_add(&fold->index, siblings_of(parent, step->slot), child);
	return finding_of(child);
}

/* As in MyBatis, leaving a map clears its ancestor and does not bring back an outer one. */
static Finding
fold_joins(Fold *fold, const Program *program, GraphObject *object, bool is_new)
{
	Finding found = FOUND_NOTHING;
	ListCell *cell;

	state_at(fold, program->ancestor_state)->ancestor = object;
	foreach(cell, program->joins)
	{
		Finding more = fold_join(fold, lfirst(cell), object, is_new);

		found = Max(found, more);
	}
	fold->states[program->ancestor_state].ancestor = NULL;
	return found;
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
make_outside(Fold *fold, Program *program, const NullableDatum *key)
{
	Arena *arena = &fold->graph->arena;
	ArenaMark mark = arena_mark(arena);
	const Shape *shape = &program->shape;
	GraphObject *object;

	fold->discarding = true;
	object = make_object(fold, program, false);
	fold->discarding = false;
	arena_release(arena, mark);
	if (object == NULL)
		return NULL;

	object = object_create(arena, key ? shape : &null_shape);
	for (int i = 0; key != NULL && i < shape->nkeys; i++)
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
	if (fold->graph->arena.size > fold->chunk_size && results_list(fold->results) != NULL)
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
			make_object(fold, compiled(fold, choose_program(fold, fold->programs->root)), false));
	fold->count++;
	return fold->count >= fold->page.end && !fold->counting ? FOLD_PAGE_COMPLETE : FOLD_TAKEN;
}

/* A result is forgotten as soon as another begins, and one that does not exist is not a null. */
static FoldOutcome
fold_ordered_row(Fold *fold, Program *program, const NullableDatum *key)
{
	GraphObject *open = fold->open;
	FoldOutcome outcome;

	if (key != NULL && open != NULL && fold->open_in == fold->results &&
		open->shape == &program->shape && (open->flags & OBJECT_KEYED) &&
		key_compare(key, open) == 0)
	{
		if (!fold->open_is_outside)
			revisit(fold, program, open);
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
	fold->open = fold->open_is_outside ? make_outside(fold, program, key)
									   : make_object(fold, program, key != NULL);
	if (fold->open != NULL && !fold->open_is_outside)
		add_result(fold, fold->open);
	fold->count += fold->open != NULL;
	return FOLD_TAKEN;
}

static FoldOutcome
fold_unordered_row(Fold *fold, Program *program, const NullableDatum *key)
{
	GraphObject *object = NULL;

	if (key != NULL)
		object = siblings_find(&fold->index, siblings_in(fold->results), &program->shape, key);
	if (object != NULL)
	{
		revisit(fold, program, object);
		return FOLD_TAKEN;
	}

	if (key != NULL &&
		siblings_find(&fold->index, siblings_in(&fold->outside), &program->shape, key) != NULL)
		return FOLD_TAKEN;
	if (next_is_in_page(fold))
		add_result(fold, make_object(fold, program, key != NULL));
	else if (fold->count >= fold->page.end && !fold->counting)
		return FOLD_TAKEN;
	else if (key != NULL && (object = make_outside(fold, program, key)) != NULL)
		siblings_add(&fold->index, siblings_in(&fold->outside), object);
	fold->count++;
	return FOLD_TAKEN;
}

FoldOutcome
fold_row(Fold *fold, const TupleTableSlot *row)
{
	NullableDatum buffer[KEYS_ON_STACK];
	const NullableDatum *key;
	Program *program;

	if (fold->row_memory_used)
		MemoryContextReset(fold->row_memory);
	fold->row_memory_used = false;
	fold->values = row->tts_values;
	fold->nulls = row->tts_isnull;
	if (!fold->programs->root->joins_rows)
		return fold_flat_row(fold);

	program = compiled(fold, choose_program(fold, fold->programs->root));
	key = read_row_key(fold, program, buffer);
	return fold->ordered ? fold_ordered_row(fold, program, key)
						 : fold_unordered_row(fold, program, key);
}

void
fold_forget(Fold *fold)
{
	siblings_forget(&fold->index);
	if (fold->states != NULL)
		memset(fold->states, 0, fold->nstates * sizeof(FoldState));
	*fold->results = (Results){0};
}

void
fold_end(Fold *fold)
{
	siblings_forget(&fold->index);
	if (fold->states != NULL)
		pfree(fold->states);
	if (fold->row_memory != NULL)
		MemoryContextDelete(fold->row_memory);
	fold->states = NULL;
	fold->nstates = 0;
	fold->row_memory = NULL;
	fold->row_memory_used = false;
}
