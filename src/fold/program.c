/*
 * program.c
 *	  Compiles a result map against a row type: its steps, then its key and the names of its slots.
 */
#include "postgres.h"

#include "fold/compiler.h"
#include "util/limit.h"

static void
add_key(Compiler *compiler, int slot)
{
	Program *program = compiler->program;

	for (int i = 0; i < program->ncolumns; i++)
		if (program->columns[i].slot == slot)
			program->keys[program->shape.nkeys] = program->columns[i].reader;
	shape_add_key(&program->shape, slot);
}

/* The <id>s; without any, all plain mappings; without those either, what would be auto-mapped. */
static void
compile_keys(Compiler *compiler)
{
	const ResultMap *map = compiler->program->map;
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
									programs_reader(compiler->set, mapping,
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
		shape_add_property(&compiler->program->shape,
						   list_nth(compiler->properties, lfirst_int(cell)), lfirst_int(cell),
						   false);
	compiler->automatic = NIL;
}

/* Inherited properties come first, and automatic ones before the first that is nested. */
static void
name_slots(Compiler *compiler)
{
	List *mappings = compiler->program->map->mappings;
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
			shape_add_property(&compiler->program->shape, mapping->property, slot, mapping->is_id);
		}
	name_automatic_slots(compiler);
}

static MemoryContext
begin_compiling(ProgramSet *set, const Program *program, Whereabouts *where)
{
	where->place = &program->map->place;
	if (program->map->fault != NULL)
		fault_raise(program->map->fault, where);

	/* A map that makes itself for ever would otherwise fill the plan's memory first. */
	limit_check_memory(set->memory, 0);
	set->compiling = true;
	return MemoryContextSwitchTo(set->memory);
}

void
program_compile(ProgramSet *set, Program *program, Whereabouts *where)
{
	const Place *place = where->place;
	MemoryContext caller = begin_compiling(set, program, where);
	int nmappings = list_length(program->map->mappings);
	int most_columns = 1 + nmappings + set->descriptor->natts * (nmappings == 0 ? 2 : 1);
	Compiler compiler = {set, program, where, palloc(nmappings * sizeof(int))};

	/* An earlier attempt may have failed half way. */
	memset(&program->ready, 0, sizeof(Program) - offsetof(Program, ready));
	for (int i = 0; i < nmappings; i++)
		compiler.slots[i] = NO_SLOT;
	program->columns = palloc(most_columns * sizeof(ColumnStep));
	program->keys = palloc(most_columns * sizeof(ColumnReader));

	if (javatype_is_scalar(program->map->type))
		steps_compile_scalar(&compiler);
	else
		steps_compile_object(&compiler);
	if (program->joins_rows)
		compile_keys(&compiler);
	name_slots(&compiler);
	shape_finish(&program->shape);
	program->has_word_key =
		program->shape.nkeys == 1 && program->keys[0].direct && program->keys[0].type.by_value;

	program->ready = true;
	set->ncompiled++;
	set->compiling = false;
	where->place = place;
	MemoryContextSwitchTo(caller);
}

void
program_compile_chooser(ProgramSet *set, Program *program, Whereabouts *where)
{
	const Place *place = where->place;
	MemoryContext caller = begin_compiling(set, program, where);
	const Discriminator *discriminator = program->map->discriminator;
	const Mapping *mapping = &discriminator->column;
	ListCell *cell;

	where->place = &mapping->place;
	program->discriminator = programs_reader(
		set, mapping, programs_require_column(set, program->prefix, mapping->column),
		mapping->java_type);

	/* Of two cases with one value the later counts. */
	program->cases = NIL;
	foreach(cell, discriminator->cases)
	{
		const DiscriminatorCase *source = lfirst(cell);
		ProgramCase *choice = palloc(sizeof(ProgramCase));

		choice->value = source->value;
		choice->program = programs_find(set, source->map, program->prefix, program->joins_rows);
		program->cases = lcons(choice, program->cases);
	}

	program->chooser_ready = true;
	set->compiling = false;
	where->place = place;
	MemoryContextSwitchTo(caller);
}
