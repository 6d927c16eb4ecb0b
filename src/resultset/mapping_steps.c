/*
 * mapping_steps.c
 *	  Compiles each mapping into a step and a slot.
 *
 * Slots are numbered in the order in which MyBatis sets properties, since the last one set wins:
 * constructor arguments, automatic mappings, explicit ones, then nested maps.
 */
#include "postgres.h"

#include "resultset/automap.h"
#include "resultset/column_owners.h"
#include "resultset/mapping_steps.h"
#include "resultset/wrapper.h"
#include "util/words.h"

typedef enum Stage
{
	STAGE_ARGUMENTS,
	STAGE_PROPERTIES,
	STAGE_JOINS
} Stage;

/*
 * MyBatis sets "a.b" on the object that an earlier mapping has put in "a".  Ours may be shared with
 * other parents or be loaded later, so one of the two would replace the other.
 */
static void
check_not_inside_nested(const Compiler *compiler, const char *property)
{
	ListCell *cell;

	if (property == NULL || strchr(property, '.') == NULL)
		return;
	foreach(cell, compiler->properties)
	{
		const char *outer = lfirst(cell);

		if (compiler->compiled->shape.slots[foreach_current_index(cell)].kind != SLOT_VALUE &&
			outer != NULL && strncmp(property, outer, strlen(outer)) == 0 &&
			property[strlen(outer)] == '.')
			ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
					errmsg("property \"%s\" cannot be set inside the nested result \"%s\"",
						   property, outer),
					errhint("Move the mapping into the result map of \"%s\".", outer));
	}
}

static int
add_slot(Compiler *compiler, Slot slot, const char *property)
{
	check_not_inside_nested(compiler, property);
	compiler->properties = lappend(compiler->properties, unconstify(char *, property));
	return shape_add_slot(&compiler->compiled->shape, slot);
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

int
steps_add_column(Compiler *compiler, ColumnReader reader, const char *property)
{
	CompiledMap *compiled = compiler->compiled;
	ColumnStep *step = &compiled->columns[compiled->ncolumns++];

	step->reader = reader;
	step->counts = property != NULL;
	step->sets_null = step->counts && compiler->set->config->call_setters_on_nulls;
	step->companions = step->sets_null ? find_companions(compiler, property) : NIL;
	step->slot = add_slot(compiler, (Slot){SLOT_VALUE, reader.type}, property);
	return step->slot;
}

/* A property's column may be missing from the result.  An argument's may not. */
int
steps_mapping_column(const Compiler *compiler, const Mapping *mapping)
{
	const char *prefix = compiler->compiled->prefix;

	if (mapping->is_argument)
		return resultset_require_column(compiler->set, prefix, mapping->column);
	return automap_find_column(compiler->set->descriptor, prefix, mapping->column);
}

/* A primitive cannot be set to null. */
static int
add_typed_column(Compiler *compiler, ColumnReader reader, const char *property,
				 const JavaClass *java_class)
{
	CompiledMap *compiled = compiler->compiled;
	int slot = steps_add_column(compiler, reader, property);

	if (reader.fault != NULL || (java_class != NULL && java_class->is_primitive))
		compiled->columns[compiled->ncolumns - 1].sets_null = false;
	return slot;
}

/* In a Map, a column that has no javaType or handler is of the class that the driver gives it. */
static const JavaClass *
column_class_in_map(const Compiler *compiler, const Mapping *mapping, int column)
{
	const ResultSetWrapper *set = compiler->set;

	if (compiler->compiled->map->type != JAVA_MAP || mapping->hints.java_class != NULL ||
		mapping->hints.handler != NULL)
		return NULL;
	return handling_plain_class(set->config->types,
								TupleDescAttr(set->descriptor, column)->atttypid);
}

static int
compile_column(Compiler *compiler, const Mapping *mapping)
{
	int column = steps_mapping_column(compiler, mapping);
	const JavaClass *plain;
	ColumnReader reader;

	if (column == NO_COLUMN)
		return NO_SLOT;
	plain = column_class_in_map(compiler, mapping, column);
	reader = plain ? resultset_class_reader(compiler->set, plain, column, &mapping->place)
				   : resultset_reader(compiler->set, mapping, column, mapping->java_type);
	return add_typed_column(compiler, reader, mapping->property, mapping->java_class);
}

static int
compile_select(Compiler *compiler, const Mapping *mapping)
{
	ResultSetWrapper *set = compiler->set;
	int nkeys = Max(list_length(mapping->key_parts), 1);
	SelectStep *step;

	if (mapping->key_parts == NIL && steps_mapping_column(compiler, mapping) == NO_COLUMN)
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

		step->keys[i] = plain_reader(
			set, resultset_require_column(set, compiler->compiled->prefix, name), &mapping->place);
		shape_add_key(&step->key_shape,
					  shape_add_slot(&step->key_shape, (Slot){SLOT_VALUE, step->keys[i].type}));
	}
	shape_add_slot(&step->key_shape, (Slot){SLOT_DEFERRED});
	shape_finish(&step->key_shape);

	step->slot = add_slot(compiler,
						  (Slot){.kind = SLOT_DEFERRED,
								 .many = mapping->many,
								 .lazy = mapping->lazy,
								 .set_null = set->config->call_setters_on_nulls,
								 .distinct = mapping->distinct},
						  mapping->property);
	compiler->compiled->selects = lappend(compiler->compiled->selects, step);
	return step->slot;
}

static int
compile_link(Compiler *compiler, const Mapping *mapping)
{
	LinkStep *step = palloc(sizeof(LinkStep));

	step->mapping = mapping;
	step->columns = resultset_columns(compiler->set, mapping->column);
	if (list_length(step->columns) != list_length(words_split(mapping->foreign_column, ",")))
		ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
				errmsg("column and foreignColumn of \"%s\" name different numbers of columns",
					   mapping->property));
	step->slot =
		add_slot(compiler, (Slot){.kind = SLOT_CHILDREN, .many = mapping->many}, mapping->property);
	compiler->compiled->links = lappend(compiler->compiled->links, step);
	return step->slot;
}

/* Joins into one property share its list. */
static int
join_slot(Compiler *compiler, const Mapping *mapping)
{
	ListCell *cell;

	foreach(cell, compiler->compiled->joins)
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

static bool
has_columns(const ResultSetWrapper *set, const ResultMap *map, const char *prefix)
{
	ListCell *cell;

	foreach(cell, map->mappings)
	{
		const char *column = ((Mapping *) lfirst(cell))->column;

		if (column != NULL && automap_find_column(set->descriptor, prefix, column) != NO_COLUMN)
			return true;
	}
	return *prefix != '\0' && automap_has_prefix(set->descriptor, prefix);
}

/* An argument that is one object is made from one row.  MyBatis leaves out its joins, or fails. */
static int
skip_join(Compiler *compiler, const Mapping *mapping, const char *prefix)
{
	if (!has_columns(compiler->set, mapping->nested, prefix))
		return NO_SLOT;
	if (mapping->is_argument)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("list \"%s\" cannot be filled inside a constructor argument", mapping->property),
			errhint("Make the outer argument an <association>."));
	compiler->compiled->skipped_join = mapping;
	return NO_SLOT;
}

static int
compile_join(Compiler *compiler, const Mapping *mapping)
{
	ResultSetWrapper *set = compiler->set;
	CompiledMap *compiled = compiler->compiled;
	const char *prefix = psprintf("%s%s", compiled->prefix, mapping->prefix ? mapping->prefix : "");
	bool is_argument = is_single_argument(mapping);
	JoinStep *step;
	ListCell *cell;

	if (!is_argument && !compiled->joins_rows)
		return skip_join(compiler, mapping, prefix);

	step = palloc0(sizeof(JoinStep));
	step->mapping = mapping;
	step->slot = join_slot(compiler, mapping);
	step->child = resultset_find(set, mapping->nested, prefix, !is_argument);
	step->many = mapping->many;
	step->may_be_ancestor = mapping->prefix == NULL;
	foreach(cell, mapping->not_null_columns)
	{
		int column = automap_find_column(set->descriptor, prefix, lfirst(cell));

		if (column == NO_COLUMN)
			step->missing_column = lfirst(cell);
		else
			step->not_null_columns = lappend_int(step->not_null_columns, column);
	}
	step->never = step->not_null_columns == NIL &&
				  (step->missing_column != NULL ||
				   (*prefix != '\0' && !automap_has_prefix(set->descriptor, prefix)));

	if (is_argument)
	{
		compiled->argument_joins = lappend(compiled->argument_joins, step);
		if (mapping->java_type == JAVA_NATIVE)
			compiled->untyped_arguments = lappend(compiled->untyped_arguments, step);
	}
	else
	{
		pair_twins(compiled->joins, step);
		compiled->joins = lappend(compiled->joins, step);
	}
	return step->slot;
}

/* A select that leads nowhere, or a property that the class lacks, is harmless for a null. */
static bool
fails_with_a_value(const Mapping *mapping)
{
	return mapping->column != NULL && mapping->nested == NULL &&
		   (mapping->select == NULL || mapping->fault->sqlstate == ERRCODE_UNDEFINED_COLUMN);
}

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

	foreach(cell, compiler->compiled->map->mappings)
	{
		const Mapping *mapping = lfirst(cell);

		if (stage != (is_single_argument(mapping)	  ? STAGE_ARGUMENTS
					  : mapping->kind == MAPPING_JOIN ? STAGE_JOINS
													  : STAGE_PROPERTIES))
			continue;
		compiler->where->place = &mapping->place;

		if (mapping->fault != NULL && !fails_with_a_value(mapping))
			fault_raise(mapping->fault, compiler->where);
		compiler->compiled->has_constructor |= stage == STAGE_ARGUMENTS;
		compiler->slots[foreach_current_index(cell)] = compile[mapping->kind](compiler, mapping);
	}
}

static void
add_automatic(Compiler *compiler, const AutoColumn *automatic)
{
	ColumnReader reader = resultset_class_reader(
		compiler->set, automatic->java_class, automatic->column, &compiler->compiled->map->place);

	compiler->automatic =
		lappend_int(compiler->automatic,
					add_typed_column(compiler, reader, automatic->property, automatic->java_class));
}

/* A column that went to an argument by its name goes to no setter. */
static bool
is_taken_by_name(const Compiler *compiler, List *arguments, int column)
{
	ListCell *cell;

	foreach(cell, compiler->set->config->arguments_by_name ? arguments : NIL)
		if (((AutoColumn *) lfirst(cell))->column == column)
			return true;
	return false;
}

/* Returns whether a column was taken that does not show that the object exists. */
static bool
compile_automatic(Compiler *compiler, List *arguments)
{
	ResultSetWrapper *set = compiler->set;
	CompiledMap *compiled = compiler->compiled;
	bool borrows = false;
	ListCell *cell;

	foreach(cell, automap_columns(set->config, compiled->map, compiled->joins_rows,
								  compiled->prefix, set->descriptor, set->spellings))
	{
		const AutoColumn *automatic = lfirst(cell);

		if (column_has_other_prefix(set, compiled, automatic->column) ||
			is_taken_by_name(compiler, arguments, automatic->column))
			continue;
		add_automatic(compiler, automatic);
		if (column_may_be_borrowed(set, compiled, automatic->column))
		{
			compiled->columns[compiled->ncolumns - 1].counts = false;
			borrows = true;
		}
	}
	return borrows;
}

/* Lets each <id> show that the object exists, even one that has no property. */
static void
count_ids(const Compiler *compiler)
{
	CompiledMap *compiled = compiler->compiled;
	ListCell *cell;

	foreach(cell, compiled->map->mappings)
		for (int i = 0; ((Mapping *) lfirst(cell))->is_id && i < compiled->ncolumns; i++)
			if (compiled->columns[i].slot == compiler->slots[foreach_current_index(cell)])
				compiled->columns[i].counts = true;
}

/* A scalar is the first mapping's column, or else the first of the row. */
void
steps_compile_scalar(Compiler *compiler)
{
	ResultSetWrapper *set = compiler->set;
	const ResultMap *map = compiler->compiled->map;
	const Mapping *first = map->mappings ? linitial(map->mappings) : NULL;
	bool is_named = first != NULL && first->column != NULL;
	int column;
	ColumnReader reader;

	if (set->descriptor->natts == 0)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN), errmsg("query returns no column"));
	column =
		is_named ? resultset_require_column(set, compiler->compiled->prefix, first->column) : 0;
	if (map->java_class != NULL && !(is_named && (first->handler || first->storage)))
		reader = resultset_class_reader(set, map->java_class, column, &map->place);
	else if (is_named)
		reader = resultset_reader(set, first, column, map->type);
	else
		reader = column_reader(set->descriptor, column, (Handling){map->type}, &map->place);
	compiler->compiled->shape.kind = SHAPE_SINGLE;
	steps_add_column(compiler, reader, "");
}

void
steps_compile_object(Compiler *compiler, List *arguments)
{
	CompiledMap *compiled = compiler->compiled;
	bool borrows;
	ListCell *cell;

	compiled->has_constructor = arguments != NIL;
	foreach(cell, arguments)
		add_automatic(compiler, lfirst(cell));
	compile_stage(compiler, STAGE_ARGUMENTS);
	compiled->nargument_columns = compiled->ncolumns;
	borrows = compile_automatic(compiler, arguments);
	compile_stage(compiler, STAGE_PROPERTIES);
	compile_stage(compiler, STAGE_JOINS);
	if (borrows)
		count_ids(compiler);
	compiled->has_extras = compiled->argument_joins || compiled->selects || compiled->links;
}
