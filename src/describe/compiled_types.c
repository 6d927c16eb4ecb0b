/*
 * compiled_types.c
 *	  Compiles the result maps as a call does, and reads the types from their steps and shapes.
 *
 * It visits the maps in the order of resultset/row_value.c, for all possible rows at once.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "describe/column_values.h"
#include "describe/compiled_types.h"
#include "describe/slot_types.h"
#include "resultset/compiled_map.h"
#include "resultset/compiler.h"
#include "util/subxact.h"

/* For one variant.  Maps that join one another in many places have exponentially many paths. */
#define MAX_OBJECTS 2000

/* An object that is being filled. */
typedef struct Frame
{
	struct Frame *outer;
	const CompiledMap *compiled;
	MappedObject *object;
	bool is_ancestor; /* its joins are being applied */
	bool may_be_left; /* a child of the same map may have made the fold forget that */
	uint64 tables;	  /* that have a row whichever value it is that makes the object exist */
} Frame;

/* One result set of a variant. */
typedef struct SetWalk
{
	struct VariantWalk *variant;
	const ResultColumns *columns;
	ResultSetWrapper *set;
	Frame *frame;
} SetWalk;

/* A later result set.  Any mapping that waits for it may be the one whose map reads it for all. */
typedef struct LinkedSet
{
	List *maps;
	ValueType results;
} LinkedSet;

typedef struct VariantWalk
{
	ModelBuilder *builder;
	List *result_sets;
	LinkedSet *linked; /* for each result set */
	int nobjects;
	MemoryContext compiled_memory;
} VariantWalk;

typedef struct Compilation
{
	ResultSetWrapper *set;
	CompiledMap *compiled;
	void (*build)(ResultSetWrapper *set, CompiledMap *compiled, Whereabouts *where);
} Compilation;

static bool add_objects(SetWalk *walk, ValueType *type, CompiledMap *compiled, const char *place);
static void add_results(VariantWalk *variant, ValueType *type, int position, const ResultMap *map,
						const char *place);

static void
run_compilation(void *arg)
{
	const Compilation *compilation = arg;
	Whereabouts where = {0};

	compilation->build(compilation->set, compilation->compiled, &where);
}

/* An error may be one that a call does not meet, as for want of a privilege. */
static bool
compile(const SetWalk *walk, CompiledMap *compiled, bool its_discriminator)
{
	Compilation compilation = {walk->set, compiled,
							   its_discriminator ? compiled_map_build_discriminator
												 : compiled_map_build};

	return (its_discriminator ? compiled->discriminator_ready : compiled->ready) ||
		   subxact_try(run_compilation, &compilation, true) == NULL;
}

static inline bool
is_never_null(const SetWalk *walk, int column)
{
	return walk->columns->facts[column].is_never_null;
}

/* Notes that the object in the making, if any, can owe its existence to these tables alone. */
static inline void
note_finder(const SetWalk *walk, uint64 tables)
{
	if (walk->frame != NULL)
		walk->frame->tables &= tables;
}

static void
read_column_step(const SetWalk *walk, const ColumnStep *step, SlotType *slot)
{
	ListCell *cell;

	slot->finds_object = step->counts && column_is_never_null(walk->columns, &step->reader, 0);
	if (step->counts)
		note_finder(walk, column_implied_tables(walk->columns, &step->reader));
	foreach(cell, slot->types)
		column_add_values(lfirst(cell), walk->columns, &step->reader);
}

/* Once it is known which tables have a row wherever the object exists. */
static void
settle_column_step(const SetWalk *walk, const ColumnStep *step, SlotType *slot, uint64 tables)
{
	ListCell *cell;

	slot->has_value = column_is_never_null(walk->columns, &step->reader, tables);
	slot->is_present = slot->has_value || (step->sets_null && step->companions == NIL);
	foreach(cell, slot->types)
		((ValueType *) lfirst(cell))->may_be_null |= step->sets_null && !slot->has_value;
}

static void
read_select_step(const SetWalk *walk, const SelectStep *step, SlotType *slot)
{
	const Mapping *mapping = step->mapping;
	bool sets_null = walk->set->config->call_setters_on_nulls;
	ValueType *type = slot_nested_type(slot);
	bool has_key = false;

	if (step->key_shape.nkeys == 0)
		note_finder(walk, 0);
	for (int i = 0; i < step->key_shape.nkeys; i++)
	{
		has_key |= is_never_null(walk, step->keys[i].column);
		note_finder(walk, column_implied_tables(walk->columns, &step->keys[i]));
	}
	model_add_select(walk->variant->builder, type, mapping);
	type->may_be_null |= sets_null && !(has_key && mapping->many);
	slot->has_value = has_key && mapping->many && !mapping->lazy;
	slot->is_present = slot->has_value || (sets_null && !mapping->lazy);
	slot->finds_object = has_key && (mapping->many || mapping->lazy);
}

/* The first result sets have the statement's maps.  Of two with one name both are taken. */
static void
read_link_step(const SetWalk *walk, const LinkStep *step, SlotType *slot)
{
	VariantWalk *variant = walk->variant;
	const Statement *statement = variant->builder->statement;
	const Mapping *mapping = step->mapping;
	ValueType *type = slot_nested_type(slot);

	type = mapping->many ? value_type_element(type) : type;
	slot->finds_object = true;
	note_finder(walk, 0);
	for (int position = list_length(statement->result_maps);
		 position < Min(list_length(statement->result_sets), list_length(variant->result_sets));
		 position++)
	{
		LinkedSet *linked = &variant->linked[position];

		if (strcmp(list_nth(statement->result_sets, position), mapping->result_set) != 0)
			continue;
		if (!list_member_ptr(linked->maps, mapping->nested))
		{
			linked->maps = lappend(linked->maps, unconstify(ResultMap *, mapping->nested));
			add_results(variant, &linked->results, position, mapping->nested, slot->place);
		}

		/* A null result is linked to nothing, but a provisional one is. */
		model_include(variant->builder,
					  (Inclusion){type, NULL, &linked->results, statement->has_nested_selects});
	}
}

/* Returns whether the child is sure to be there. */
static bool
add_child(SetWalk *walk, const JoinStep *step, ValueType *type, const char *place)
{
	bool passes = step->not_null_columns == NIL && step->missing_column == NULL;
	ListCell *cell;

	/* notNullColumn does not apply to an argument. */
	if (is_single_argument(step->mapping))
		return !(step->never && step->missing_column == NULL) &&
			   add_objects(walk, type, step->child, place);
	if (step->never)
		return false;
	foreach(cell, step->not_null_columns)
		passes |= is_never_null(walk, lfirst_int(cell));
	return add_objects(walk, type, step->child, place) && passes && step->twin_slots == NIL;
}

static void
read_join_step(SetWalk *walk, const JoinStep *step, SlotType *slot)
{
	ValueType *type = slot_nested_type(slot);
	bool may_be_ancestor = step->may_be_ancestor && !is_single_argument(step->mapping);
	const Frame *ancestor = may_be_ancestor ? walk->frame : NULL;
	bool is_there;

	while (ancestor != NULL && !(ancestor->is_ancestor &&
								 ancestor->compiled->ancestor_state == step->child->ancestor_state))
		ancestor = ancestor->outer;
	type = step->many ? value_type_element(type) : type;
	if (ancestor != NULL)
		type->ancestors = list_append_unique_ptr(type->ancestors, ancestor->object);
	is_there =
		(ancestor != NULL && !ancestor->may_be_left) || add_child(walk, step, type, slot->place);
	slot->has_value |= is_there || step->many;
	slot->is_present = slot->has_value;
	slot->finds_object |= is_there && ancestor == NULL;
}

static void
read_joins(SetWalk *walk, SlotType *slots)
{
	Frame *frame = walk->frame;
	ListCell *cell;

	frame->is_ancestor = true;
	foreach(cell, frame->compiled->joins)
		read_join_step(walk, lfirst(cell), &slots[((JoinStep *) lfirst(cell))->slot]);
	for (Frame *outer = frame->outer; outer != NULL; outer = outer->outer)
		outer->may_be_left |= frame->compiled->joins != NIL && outer->is_ancestor &&
							  outer->compiled->ancestor_state == frame->compiled->ancestor_state;
}

static bool
any_finds_object(const SlotType *slots, int count)
{
	for (int i = 0; i < count; i++)
		if (slots[i].finds_object)
			return true;
	return false;
}

/* Returns whether the object is sure to exist.  With a constructor, that takes an argument. */
static bool
read_steps(SetWalk *walk, SlotType *slots)
{
	const CompiledMap *compiled = walk->frame->compiled;
	int nslots = compiled->shape.nslots;
	bool has_argument;
	ListCell *cell;

	for (int i = 0; i < compiled->nargument_columns; i++)
		read_column_step(walk, &compiled->columns[i], &slots[compiled->columns[i].slot]);
	foreach(cell, compiled->argument_joins)
		read_join_step(walk, lfirst(cell), &slots[((JoinStep *) lfirst(cell))->slot]);
	has_argument = any_finds_object(slots, nslots);

	for (int i = compiled->nargument_columns; i < compiled->ncolumns; i++)
		read_column_step(walk, &compiled->columns[i], &slots[compiled->columns[i].slot]);
	foreach(cell, compiled->selects)
		read_select_step(walk, lfirst(cell), &slots[((SelectStep *) lfirst(cell))->slot]);
	foreach(cell, compiled->links)
		read_link_step(walk, lfirst(cell), &slots[((LinkStep *) lfirst(cell))->slot]);
	read_joins(walk, slots);
	if (walk->set->config->instance_for_empty_row)
		note_finder(walk, 0);
	for (int i = 0; i < compiled->ncolumns; i++)
		settle_column_step(walk, &compiled->columns[i], &slots[compiled->columns[i].slot],
						   walk->frame->tables);
	if (compiled->has_constructor)
		return has_argument;
	return walk->set->config->instance_for_empty_row || any_finds_object(slots, nslots);
}

/* A map can come inside itself once, before the maps between have become ancestors. */
static bool
recurs_for_ever(const SetWalk *walk, const CompiledMap *compiled)
{
	int count = 0;

	for (const Frame *frame = walk->frame; frame != NULL; frame = frame->outer)
		count += frame->compiled == compiled;
	return count > 1;
}

static bool
add_object(SetWalk *walk, ValueType *type, CompiledMap *compiled, const char *place)
{
	Frame frame = {walk->frame, compiled, .tables = PG_UINT64_MAX};
	SlotType *slots;
	bool exists;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (++walk->variant->nobjects > MAX_OBJECTS || recurs_for_ever(walk, compiled) ||
		!compile(walk, compiled, false))
	{
		type->is_open = true;
		note_finder(walk, 0);
		return false;
	}
	if (compiled->shape.kind == SHAPE_SINGLE)
	{
		column_add_values(type, walk->columns, &compiled->columns[0].reader);
		note_finder(walk, column_implied_tables(walk->columns, &compiled->columns[0].reader));
		return column_is_never_null(walk->columns, &compiled->columns[0].reader, 0);
	}

	frame.object = value_type_object(type, compiled->map, place);
	slots = slot_types_begin(frame.object, &compiled->shape);
	walk->frame = &frame;
	exists = read_steps(walk, slots);
	walk->frame = frame.outer;
	note_finder(walk, frame.tables);
	slot_types_end(frame.object, &compiled->shape, slots);
	return exists;
}

/* Adds the map's objects, and those of all that its discriminator can choose. */
static bool
add_objects(SetWalk *walk, ValueType *type, CompiledMap *compiled, const char *place)
{
	List *choices = list_make1(compiled);
	List *places = list_make1(unconstify(char *, place));
	bool exists = true;

	value_type_add_map(type, compiled->map);
	for (int i = 0; i < list_length(choices); i++)
	{
		CompiledMap *choice = list_nth(choices, i);

		if (choice->map->discriminator != NULL && !compile(walk, choice, true))
		{
			type->is_open = true;
			note_finder(walk, 0);
			return false;
		}
		exists &= add_object(walk, type, choice, list_nth(places, i));
		for (int j = list_length(choice->cases) - 1; j >= 0; j--)
		{
			const CompiledCase *next = list_nth(choice->cases, j);

			if (list_member_ptr(choices, next->compiled))
				continue;
			choices = lappend(choices, next->compiled);
			places =
				lappend(places, psprintf("%s %s", resultmap_name(choice->map, place), next->value));
		}
	}
	return exists;
}

static void
add_results(VariantWalk *variant, ValueType *type, int position, const ResultMap *map,
			const char *place)
{
	SetWalk walk = {variant, list_nth(variant->result_sets, position)};
	MemoryContext caller = MemoryContextSwitchTo(variant->compiled_memory);

	walk.set = resultset_create(variant->builder->statement->config, map, walk.columns->descriptor,
								walk.columns->spellings);
	MemoryContextSwitchTo(caller);
	if (!add_objects(&walk, type, walk.set->root, place))
		type->may_be_null = true;
}

/* Several result sets with a map each are a list of lists. */
void
compiled_types_add(ModelBuilder *builder, ValueType *result, List *result_sets)
{
	List *maps = builder->statement->result_maps;
	int count = Min(list_length(maps), list_length(result_sets));
	VariantWalk variant = {builder, result_sets,
						   palloc0(list_length(result_sets) * sizeof(LinkedSet))};

	variant.compiled_memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis compiled", ALLOCSET_DEFAULT_SIZES);
	for (int i = 0; i < count; i++)
		add_results(&variant, count > 1 ? value_type_element(result) : result, i, list_nth(maps, i),
					model_root_place(builder));
	MemoryContextDelete(variant.compiled_memory);
}
