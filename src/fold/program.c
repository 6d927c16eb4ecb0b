/*
 * program.c
 *	  Compiles result maps against a row type.
 *
 * Slots are numbered in the order in which MyBatis sets properties, since the last one set wins:
 * constructor arguments, automatic mappings, explicit ones, then nested maps.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "fold/automap.h"
#include "fold/program.h"
#include "util/catalog_watch.h"
#include "util/limit.h"
#include "util/words.h"

#define NO_SLOT (-1)
#define NO_COLUMN (-1)

typedef struct Compiler
{
	ProgramSet *set;
	Program *program;
	Whereabouts *where;
	int *slots;		  /* for each of the map's mappings, or NO_SLOT */
	List *properties; /* for each slot, or NULL */
	List *automatic;  /* the slots of automatic mappings */
} Compiler;

static bool
joins_rows(const ResultMap *map, List **seen)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, map->mappings)
		if (((Mapping *) lfirst(cell))->kind == MAPPING_JOIN)
			return true;
	if (map->discriminator == NULL || list_member_ptr(*seen, map))
		return false;
	*seen = lappend(*seen, unconstify(ResultMap *, map));
	foreach(cell, map->discriminator->cases)
		if (joins_rows(((DiscriminatorCase *) lfirst(cell))->map, seen))
			return true;
	return false;
}

bool
resultmap_joins_rows(const ResultMap *map)
{
	List *seen = NIL;

	return joins_rows(map, &seen);
}

static Program *
find_program(ProgramSet *set, const ResultMap *map, const char *prefix, bool joining)
{
	Program *program;
	int ancestor_state = set->nstates;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, set->programs)
	{
		program = lfirst(cell);
		if (program->map != map)
			continue;
		if (program->joins_rows == joining && pg_strcasecmp(program->prefix, prefix) == 0)
			return program;
		ancestor_state = program->ancestor_state;
	}

	program = palloc0(sizeof(Program));
	program->map = map;
	program->prefix = prefix;
	program->joins_rows = joining;
	program->ancestor_state = ancestor_state;
	set->nstates += ancestor_state == set->nstates;
	set->programs = lappend(set->programs, program);
	return program;
}

ProgramSet *
programs_create(const Config *config, const ResultMap *map, TupleDesc descriptor,
				const char *const *spellings)
{
	ProgramSet *set = palloc0(sizeof(ProgramSet));

	set->memory = CurrentMemoryContext;
	set->config = config;
	set->descriptor = descriptor;
	set->spellings = spellings;
	set->root = find_program(set, map, "", resultmap_joins_rows(map));
	return set;
}

bool
programs_are_sound(const ProgramSet *set)
{
	return !set->compiling &&
		   (set->catalog_version == 0 || set->catalog_version == catalog_version());
}

static int
require_column(const ProgramSet *set, const char *prefix, const char *name)
{
	int column = automap_find_column(set->descriptor, prefix, name);

	if (column == NO_COLUMN)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("query does not return the column \"%s%s\"", prefix, name));
	return column;
}

List *
programs_columns(const ProgramSet *set, const char *names)
{
	List *columns = NIL;
	ListCell *cell;

	foreach(cell, words_split(names, ","))
		columns = lappend_int(columns, require_column(set, "", lfirst(cell)));
	return columns;
}

static ColumnReader
mapping_reader(ProgramSet *set, const Mapping *mapping, int column, JavaType java_type)
{
	if (mapping->handler != NULL && mapping->handler->from_sql != NULL)
		set->catalog_version = catalog_version();
	return column_reader(set->descriptor, column, java_type, mapping->handler, &mapping->place);
}

static ColumnReader
plain_reader(const ProgramSet *set, int column, const Place *place)
{
	return column_reader(set->descriptor, column, JAVA_NATIVE, NULL, place);
}

static int
add_slot(Compiler *compiler, Slot slot, const char *property)
{
	compiler->properties = lappend(compiler->properties, unconstify(char *, property));
	return shape_add_slot(&compiler->program->shape, slot);
}

/* The earlier slots whose dotted properties make the object that holds this one. */
static List *
find_companions(const Compiler *compiler, const char *property)
{
	const char *dot = strrchr(property, '.');
	List *companions = list_make1_int(list_length(compiler->properties));
	ListCell *cell;

	if (dot == NULL)
		return NIL;
	foreach(cell, compiler->properties)
		if (lfirst(cell) != NULL && strncmp(lfirst(cell), property, dot + 1 - property) == 0)
			companions = lappend_int(companions, foreach_current_index(cell));
	return companions;
}

static int
add_column(Compiler *compiler, ColumnReader reader, const char *property)
{
	Program *program = compiler->program;
	ColumnStep *step = &program->columns[program->ncolumns++];

	step->reader = reader;
	step->counts = property != NULL;
	step->sets_null = step->counts && compiler->set->config->call_setters_on_nulls;
	step->companions = step->sets_null ? find_companions(compiler, property) : NIL;
	step->slot = add_slot(compiler, (Slot){SLOT_VALUE, reader.type}, property);
	return step->slot;
}

/* A property's column may be missing from the result.  An argument's may not. */
static int
mapping_column(const Compiler *compiler, const Mapping *mapping)
{
	const char *prefix = compiler->program->prefix;

	if (mapping->is_argument)
		return require_column(compiler->set, prefix, mapping->column);
	return automap_find_column(compiler->set->descriptor, prefix, mapping->column);
}

static int
compile_column(Compiler *compiler, const Mapping *mapping)
{
	int column = mapping_column(compiler, mapping);

	if (column == NO_COLUMN)
		return NO_SLOT;
	return add_column(compiler, mapping_reader(compiler->set, mapping, column, mapping->java_type),
					  mapping->property);
}

static int
compile_select(Compiler *compiler, const Mapping *mapping)
{
	ProgramSet *set = compiler->set;
	int nkeys = Max(list_length(mapping->key_parts), 1);
	SelectStep *step;

	if (mapping->key_parts == NIL && mapping_column(compiler, mapping) == NO_COLUMN)
		return NO_SLOT;

	step = palloc0(sizeof(SelectStep));
	step->mapping = mapping;
	step->state = set->nstates++;
	step->keys = palloc(nkeys * sizeof(ColumnReader));
	for (int i = 0; i < nkeys; i++)
	{
		const char *name = mapping->key_parts
							   ? ((KeyPart *) list_nth(mapping->key_parts, i))->column
							   : mapping->column;

		step->keys[i] = plain_reader(set, require_column(set, compiler->program->prefix, name),
									 &mapping->place);
		shape_add_key(&step->key_shape,
					  shape_add_slot(&step->key_shape, (Slot){SLOT_VALUE, step->keys[i].type}));
	}
	shape_add_slot(&step->key_shape, (Slot){SLOT_REQUEST});
	shape_finish(&step->key_shape);

	step->slot = add_slot(compiler,
						  (Slot){.kind = SLOT_REQUEST,
								 .many = mapping->many,
								 .lazy = mapping->lazy,
								 .set_null = set->config->call_setters_on_nulls},
						  mapping->property);
	compiler->program->selects = lappend(compiler->program->selects, step);
	return step->slot;
}

static int
compile_link(Compiler *compiler, const Mapping *mapping)
{
	LinkStep *step = palloc(sizeof(LinkStep));

	step->mapping = mapping;
	step->columns = programs_columns(compiler->set, mapping->column);
	if (list_length(step->columns) != list_length(words_split(mapping->foreign_column, ",")))
		ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
				errmsg("column and foreignColumn of \"%s\" name different numbers of columns",
					   mapping->property));
	step->slot =
		add_slot(compiler, (Slot){.kind = SLOT_CHILDREN, .many = mapping->many}, mapping->property);
	compiler->program->links = lappend(compiler->program->links, step);
	return step->slot;
}

/* Joins into one property share its list. */
static int
join_slot(Compiler *compiler, const Mapping *mapping)
{
	ListCell *cell;

	foreach(cell, compiler->program->joins)
	{
		const JoinStep *earlier = lfirst(cell);

		if (earlier->mapping->many == mapping->many &&
			strcmp(earlier->mapping->property, mapping->property) == 0)
			return earlier->slot;
	}
	return add_slot(compiler, (Slot){.kind = SLOT_CHILDREN, .many = mapping->many},
					mapping->property);
}

/* MyBatis knows a child by its parent, map and key, and not by its property. */
static void
pair_twins(List *joins, JoinStep *step)
{
	ListCell *cell;

	foreach(cell, joins)
	{
		JoinStep *other = lfirst(cell);

		if (other->slot != step->slot &&
			pg_strcasecmp(other->child->prefix, step->child->prefix) == 0 &&
			(other->child == step->child || other->child->map->discriminator != NULL ||
			 step->child->map->discriminator != NULL))
		{
			other->twin_slots = lappend_int(other->twin_slots, step->slot);
			step->twin_slots = lappend_int(step->twin_slots, other->slot);
		}
	}
}

static inline bool
is_single_argument(const Mapping *mapping)
{
	return mapping->is_argument && !(mapping->kind == MAPPING_JOIN && mapping->many);
}

static int
compile_join(Compiler *compiler, const Mapping *mapping)
{
	ProgramSet *set = compiler->set;
	Program *program = compiler->program;
	const char *prefix = psprintf("%s%s", program->prefix, mapping->prefix ? mapping->prefix : "");
	bool is_argument = is_single_argument(mapping);
	JoinStep *step;
	ListCell *cell;

	if (!is_argument && !program->joins_rows)
		return NO_SLOT;

	step = palloc0(sizeof(JoinStep));
	step->mapping = mapping;
	step->slot = join_slot(compiler, mapping);
	step->child = find_program(set, mapping->nested, prefix, !is_argument);
	step->may_be_ancestor = mapping->prefix == NULL;
	foreach(cell, mapping->not_null_columns)
		step->not_null_columns =
			lappend_int(step->not_null_columns, require_column(set, prefix, lfirst(cell)));
	step->never = step->not_null_columns == NIL && *prefix != '\0' &&
				  !automap_has_prefix(set->descriptor, prefix);

	if (is_argument)
		program->argument_joins = lappend(program->argument_joins, step);
	else
	{
		pair_twins(program->joins, step);
		program->joins = lappend(program->joins, step);
	}
	return step->slot;
}

typedef enum Stage
{
	STAGE_ARGUMENTS,
	STAGE_PROPERTIES,
	STAGE_JOINS
} Stage;

static void
compile_stage(Compiler *compiler, Stage stage)
{
	static int (*const compile[])(Compiler *, const Mapping *) = {
		[MAPPING_COLUMN] = compile_column,
		[MAPPING_JOIN] = compile_join,
		[MAPPING_SELECT] = compile_select,
		[MAPPING_RESULT_SET] = compile_link,
	};
	ListCell *cell;

	foreach(cell, compiler->program->map->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if (stage != (is_single_argument(mapping)	  ? STAGE_ARGUMENTS
					  : mapping->kind == MAPPING_JOIN ? STAGE_JOINS
													  : STAGE_PROPERTIES))
			continue;
		compiler->where->place = &mapping->place;

		/* A nested select that leads nowhere fails when a row has a key for it. */
		if (mapping->fault != NULL && (mapping->select != NULL || mapping->column == NULL))
			fault_raise(mapping->fault, compiler->where);
		compiler->program->has_constructor |= stage == STAGE_ARGUMENTS;
		compiler->slots[foreach_current_index(cell)] = compile[mapping->kind](compiler, mapping);
	}
}

static void
compile_automatic(Compiler *compiler)
{
	const ProgramSet *set = compiler->set;
	const Program *program = compiler->program;
	ListCell *cell;

	foreach(cell, automap_columns(set->config, program->map, program->joins_rows, program->prefix,
								  set->descriptor, set->spellings))
	{
		const AutoColumn *automatic = lfirst(cell);
		ColumnReader reader = plain_reader(set, automatic->column, &program->map->place);

		compiler->automatic =
			lappend_int(compiler->automatic, add_column(compiler, reader, automatic->property));
	}
}

/* A scalar is the first mapping's column, or else the first of the row. */
static void
compile_scalar(Compiler *compiler)
{
	ProgramSet *set = compiler->set;
	const ResultMap *map = compiler->program->map;
	const Mapping *first = map->mappings ? linitial(map->mappings) : NULL;
	ColumnReader reader;

	if (set->descriptor->natts == 0)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN), errmsg("query returns no column"));
	if (first == NULL || first->column == NULL)
		reader = column_reader(set->descriptor, 0, map->type, NULL, &map->place);
	else
		reader = mapping_reader(
			set, first, require_column(set, compiler->program->prefix, first->column), map->type);
	compiler->program->shape.kind = SHAPE_SINGLE;
	add_column(compiler, reader, "");
}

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
		if (javatype_is_scalar(map->type) && mapping_column(compiler, mapping) != NO_COLUMN)
			slot = add_column(compiler,
							  mapping_reader(compiler->set, mapping,
											 mapping_column(compiler, mapping), mapping->java_type),
							  NULL);
		if (slot != NO_SLOT)
			add_key(compiler, slot);
	}

	if (map->mappings == NIL && map->type == JAVA_MAP)
		for (int column = 0; column < compiler->set->descriptor->natts; column++)
			add_key(compiler,
					add_column(compiler, plain_reader(compiler->set, column, &map->place), NULL));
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

static void
compile_object(Compiler *compiler)
{
	Program *program = compiler->program;

	compile_stage(compiler, STAGE_ARGUMENTS);
	program->nargument_columns = program->ncolumns;
	compile_automatic(compiler);
	compile_stage(compiler, STAGE_PROPERTIES);
	compile_stage(compiler, STAGE_JOINS);
	program->has_extras = program->argument_joins || program->selects || program->links;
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
		compile_scalar(&compiler);
	else
		compile_object(&compiler);
	if (program->joins_rows)
		compile_keys(&compiler);
	name_slots(&compiler);
	shape_finish(&program->shape);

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
	program->discriminator = mapping_reader(
		set, mapping, require_column(set, program->prefix, mapping->column), mapping->java_type);

	/* Of two cases with one value the later counts. */
	program->cases = NIL;
	foreach(cell, discriminator->cases)
	{
		const DiscriminatorCase *source = lfirst(cell);
		ProgramCase *choice = palloc(sizeof(ProgramCase));

		choice->value = source->value;
		choice->program = find_program(set, source->map, program->prefix, program->joins_rows);
		program->cases = lcons(choice, program->cases);
	}

	program->chooser_ready = true;
	set->compiling = false;
	where->place = place;
	MemoryContextSwitchTo(caller);
}
