/*
 * compiled_map.c
 *	  Compiles a result map against a row type: its steps, then its key and the names of its slots.
 */
#include "postgres.h"

#include "resultset/compiled_map.h"
#include "resultset/constructor_automap.h"
#include "resultset/mapping_steps.h"
#include "util/limit.h"

static void
add_key(Compiler *compiler, int slot)
{
	CompiledMap *compiled = compiler->compiled;

	for (int i = 0; i < compiled->ncolumns; i++)
		if (compiled->columns[i].slot == slot)
			compiled->keys[compiled->shape.nkeys] = compiled->columns[i].reader;
	shape_add_key(&compiled->shape, slot);
}

/* The <id>s; without any, all plain mappings; without those either, what would be auto-mapped. */
static void
compile_keys(Compiler *compiler)
{
	const ResultMap *map = compiler->compiled->map;
	bool has_ids = false;
	ListCell *cell;

	foreach(cell, map->mappings)
		has_ids |= ((Mapping *) lfirst(cell))->is_id;
	foreach(cell, map->mappings)
	{
		const Mapping *mapping = lfirst(cell);
		int slot = compiler->slots[foreach_current_index(cell)];

		if (mapping->kind != MAPPING_COLUMN || mapping->is_id != has_ids || mapping->column == NULL)
			continue;
		if (javatype_is_scalar(map->type) && steps_mapping_column(compiler, mapping) != NO_COLUMN)
			slot = steps_add_column(compiler,
									resultset_reader(compiler->set, mapping,
													 steps_mapping_column(compiler, mapping),
													 mapping->java_type),
									NULL);
		if (slot != NO_SLOT)
			add_key(compiler, slot);
	}

	if (map->mappings == NIL && map->type == JAVA_MAP)
		for (int column = 0; column < compiler->set->descriptor->natts; column++)
			add_key(
				compiler,
				steps_add_column(compiler, plain_reader(compiler->set, column, &map->place), NULL));
	else if (map->mappings == NIL)
		foreach(cell, compiler->automatic)
			add_key(compiler, lfirst_int(cell));
}

static void
name_automatic_slots(Compiler *compiler)
{
	ListCell *cell;

	foreach(cell, compiler->automatic)
		shape_add_property(&compiler->compiled->shape,
						   list_nth(compiler->properties, lfirst_int(cell)), lfirst_int(cell),
						   false);
	compiler->automatic = NIL;
}

/* Inherited properties come first, and automatic ones before the first that is nested. */
static void
name_slots(Compiler *compiler)
{
	List *mappings = compiler->compiled->map->mappings;
	int oldest = mappings ? ((Mapping *) llast(mappings))->generation : 0;
	ListCell *cell;

	for (int generation = oldest; generation >= 0; generation--)
		foreach(cell, mappings)
		{
			const Mapping *mapping = lfirst(cell);
			int slot = compiler->slots[foreach_current_index(cell)];

			if (mapping->generation != generation || slot == NO_SLOT || mapping->property == NULL)
				continue;
			if (mapping->kind != MAPPING_COLUMN)
				name_automatic_slots(compiler);
			shape_add_property(&compiler->compiled->shape, mapping->property, slot, mapping->is_id);
		}
	name_automatic_slots(compiler);
}

static MemoryContext
begin_compiling(ResultSetWrapper *set, const CompiledMap *compiled, Whereabouts *where)
{
	where->place = &compiled->map->place;
	if (compiled->map->fault != NULL)
		fault_raise(compiled->map->fault, where);

	/* A map that makes itself for ever would otherwise fill the plan's memory first. */
	limit_check_memory(set->memory, 0);
	set->compiling = true;
	return MemoryContextSwitchTo(set->memory);
}

void
compiled_map_build(ResultSetWrapper *set, CompiledMap *compiled, Whereabouts *where)
{
	const Place *place = where->place;
	MemoryContext caller = begin_compiling(set, compiled, where);
	int nmappings = list_length(compiled->map->mappings);
	int most_columns = 1 + nmappings + set->descriptor->natts * (nmappings == 0 ? 2 : 1);
	Compiler compiler = {set, compiled, where, palloc(nmappings * sizeof(int))};
	const Fault *fault;
	List *arguments =
		automap_constructor(set->config, compiled->map, compiled->prefix, set->descriptor, &fault);

	if (fault != NULL)
		fault_raise(fault, where);
	most_columns += list_length(arguments);

	/* An earlier attempt may have failed half way. */
	memset(&compiled->ready, 0, sizeof(CompiledMap) - offsetof(CompiledMap, ready));
	for (int i = 0; i < nmappings; i++)
		compiler.slots[i] = NO_SLOT;
	compiled->columns = palloc(most_columns * sizeof(ColumnStep));
	compiled->keys = palloc(most_columns * sizeof(ColumnReader));

	if (javatype_is_scalar(compiled->map->type))
		steps_compile_scalar(&compiler);
	else
		steps_compile_object(&compiler, arguments);
	if (set->root->joins_rows)
		compile_keys(&compiler);
	name_slots(&compiler);
	shape_finish(&compiled->shape);
	compiled->has_word_key =
		compiled->shape.nkeys == 1 && compiled->keys[0].direct && compiled->keys[0].type.by_value;

	compiled->ready = true;
	set->ncompiled++;
	set->compiling = false;
	where->place = place;
	MemoryContextSwitchTo(caller);
}

void
compiled_map_build_discriminator(ResultSetWrapper *set, CompiledMap *compiled, Whereabouts *where)
{
	const Place *place = where->place;
	MemoryContext caller = begin_compiling(set, compiled, where);
	const Discriminator *discriminator = compiled->map->discriminator;
	const Mapping *mapping = &discriminator->column;
	ListCell *cell;

	where->place = &mapping->place;
	compiled->discriminator = resultset_reader(
		set, mapping, resultset_require_column(set, compiled->prefix, mapping->column),
		mapping->java_type);

	/* Of two cases with one value the later counts. */
	compiled->cases = NIL;
	foreach(cell, discriminator->cases)
	{
		const DiscriminatorCase *source = lfirst(cell);
		CompiledCase *choice = palloc(sizeof(CompiledCase));

		choice->value = source->value;
		choice->compiled = resultset_find(set, source->map, compiled->prefix, compiled->joins_rows);
		compiled->cases = lcons(choice, compiled->cases);
	}

	compiled->discriminator_ready = true;
	set->compiling = false;
	where->place = place;
	MemoryContextSwitchTo(caller);
}
