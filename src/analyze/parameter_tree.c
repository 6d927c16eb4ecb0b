/*
 * parameter_tree.c
 *	  Keeps the tree of variables, and builds a parameter object from their current samples.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "analyze/parameter_tree.h"

/* Two items are the fewest that show a separator. */
#define USUAL_SIZE 2

/* A string that also compares with numbers. */
#define USUAL_TEXT "1"

#define MAX_SAMPLES 200
#define MAX_SAMPLE_SIZE 32

/* Collections nested deeper than this have one item, so that their product stays small. */
#define MAX_REPEATED_DEPTH 3

static const Sample absent = {SAMPLE_ABSENT};
static const Sample usual = {SAMPLE_USUAL};

static Variable *
create_variable(ParameterTree *variables, Variable *parent, const char *name)
{
	Variable *variable = palloc0(sizeof(Variable));

	variable->name = name;
	variable->parent = parent;
	variable->sample = &usual;
	variable->samples = list_make2(unconstify(Sample *, &usual), unconstify(Sample *, &absent));
	variables->all = lappend(variables->all, variable);
	return variable;
}

void
parameter_tree_init(ParameterTree *variables)
{
	*variables =
		(ParameterTree){.by_path = table_new(CurrentMemoryContext), .usual_size = USUAL_SIZE};
	variables->root = create_variable(variables, NULL, NULL);
}

static char *
property_key(const Variable *parent, const char *name)
{
	return psprintf("%p.%s", parent, name);
}

Variable *
variable_find(const ParameterTree *variables, const Variable *parent, const char *name)
{
	return table_get_name(variables->by_path, property_key(parent, name));
}

Variable *
variable_property(ParameterTree *variables, Variable *parent, const char *name)
{
	Variable *variable = variable_find(variables, parent, name);

	if (variable != NULL)
		return variable;
	variable = create_variable(variables, parent, name);
	table_put_name(variables->by_path, property_key(parent, name), variable);
	if (parent != NULL)
		parent->properties = lappend(parent->properties, variable);
	return variable;
}

Variable *
variable_item(ParameterTree *variables, Variable *collection)
{
	if (collection->item == NULL)
		collection->item = create_variable(variables, collection, NULL);
	return collection->item;
}

static void
add_sample(Variable *variable, Sample sample)
{
	ListCell *cell;

	if (list_length(variable->samples) >= MAX_SAMPLES)
		return;
	foreach(cell, variable->samples)
	{
		const Sample *other = lfirst(cell);

		if (other->kind == sample.kind && other->size == sample.size &&
			(sample.literal == NULL || value_equals(other->literal, sample.literal)))
			return;
	}
	variable->samples =
		lappend(variable->samples, memcpy(palloc(sizeof(Sample)), &sample, sizeof(Sample)));
}

static void
add_literal(Variable *variable, Value *literal)
{
	add_sample(variable, (Sample){SAMPLE_LITERAL, .literal = literal});
}

Variable *
variable_assumption(ParameterTree *variables, const char *name)
{
	Variable *variable = variable_property(variables, NULL, name);

	variable->is_tested = true;
	add_literal(variable, value_bool(true));
	return variable;
}

/* A number may be a bound on the value, on a size or on a length. */
static void
add_near_number(Variable *variable, int64 number)
{
	for (int64 near = number - 1; near <= number + 1; near++)
	{
		add_literal(variable, value_integer(near));
		add_literal(variable, value_integer(-near));
		if (near < 0 || near > MAX_SAMPLE_SIZE)
			continue;
		add_sample(variable, (Sample){SAMPLE_SIZED, (int) near});
		add_literal(variable, value_string(memset(palloc(near), '1', near), (int) near));
	}
}

static void
add_near_literal(Variable *variable, Value *literal)
{
	Value *copy;

	if (literal->kind == VALUE_NULL)
		return;

	/* What a caller passes is never authored, and never a character. */
	if (literal->kind == VALUE_STRING || literal->kind == VALUE_CHAR)
		copy = value_cstring(value_to_cstring(literal));
	else
	{
		copy = memcpy(palloc(sizeof(Value)), literal, sizeof(Value));
		copy->authored = false;
	}
	add_literal(variable, copy);

	if (literal->kind == VALUE_INT)
		add_literal(variable, value_cstring(value_to_cstring(literal)));
	if (literal->kind == VALUE_CHAR)
		add_literal(variable, value_integer(literal->integer));
	else if ((literal->kind == VALUE_INT || literal->kind == VALUE_LONG) &&
			 literal->integer > -PG_INT64_MAX + 1 && literal->integer < PG_INT64_MAX - 1)
		add_near_number(variable, literal->integer);
	else if (literal->kind == VALUE_DOUBLE)
		add_literal(variable, value_double(literal->real + 1));
}

void
variable_add_samples(Variable *variable, List *literals)
{
	ListCell *cell;

	foreach(cell, literals)
		add_near_literal(variable, lfirst(cell));
	add_literal(variable, value_bool(true));
	add_literal(variable, value_bool(false));
	add_literal(variable, value_integer(0));
	add_literal(variable, value_integer(1));
	add_literal(variable, value_cstring(""));
	add_literal(variable, value_cstring("other"));
	add_sample(variable, (Sample){SAMPLE_SIZED, 0});
	add_sample(variable, (Sample){SAMPLE_SIZED, 1});
}

/* An integer literal does not convert to a smallint argument, and a domain may refuse null. */
Oid
variable_argument_type(Oid type)
{
	type = OidIsValid(type) ? getBaseType(type) : type;
	if (type == VARCHAROID || type == BPCHAROID)
		return TEXTOID;
	return type == INT2OID ? INT4OID : type;
}

static bool
is_structured(Oid type)
{
	return type_is_array(type) || type_is_rowtype(type);
}

/* A string is read as whatever the SQL asks for, so text serves for any two scalars. */
Oid
variable_common_type(Oid a, Oid b)
{
	static const Oid widening[][5] = {{INT4OID, INT8OID, NUMERICOID, FLOAT4OID, FLOAT8OID},
									  {DATEOID, TIMESTAMPOID, TIMESTAMPTZOID},
									  {JSONOID, JSONBOID}};

	if (a == b || !OidIsValid(a) || !OidIsValid(b))
		return OidIsValid(a) ? a : b;
	for (int family = 0; family < lengthof(widening); family++)
		for (int i = 0, nfound = 0; i < lengthof(widening[0]); i++)
			if ((widening[family][i] == a || widening[family][i] == b) && ++nfound == 2)
				return widening[family][i] == FLOAT4OID ? FLOAT8OID : widening[family][i];
	return is_structured(a) || is_structured(b) ? JSONBOID : TEXTOID;
}

void
variable_note_type(Variable *variable, Oid type)
{
	type = variable_argument_type(type);
	variable->common_type = variable_common_type(variable->common_type, type);
	variable->types_differ |= OidIsValid(variable->type) && variable->type != type;
	variable->type = type;
}

void
parameter_tree_reset(ParameterTree *variables)
{
	ListCell *cell;

	variables->usual_size = USUAL_SIZE;
	foreach(cell, variables->all)
	{
		Variable *variable = lfirst(cell);

		variable->pinned = false;
		variable->sample = variable->is_tested && variable != variables->root ? &absent : &usual;
	}
}

static Value *
collection_value(const ParameterTree *variables, const Variable *variable, int size)
{
	Value *collection = variable->is_map ? value_map() : value_list(NULL, 0);
	Value *item =
		variable->item ? variable_value(variables, variable->item) : value_cstring(USUAL_TEXT);

	for (int i = 0; i < size; i++)
		if (variable->is_map)
			value_map_store(collection, value_cstring(psprintf("key%d", i + 1)), item);
		else
			value_list_append(collection, item);
	return collection;
}

static int
usual_size(const ParameterTree *variables, const Variable *variable)
{
	int depth = 0;

	for (; variable != NULL; variable = variable->parent)
		depth += variable->item != NULL;
	return depth > MAX_REPEATED_DEPTH ? 1 : variables->usual_size;
}

static Value *
object_value(const ParameterTree *variables, const Variable *variable)
{
	Value *object = value_map();
	ListCell *cell;

	foreach(cell, variable->properties)
	{
		const Variable *property = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (property->is_evaluated && property->sample->kind != SAMPLE_ABSENT)
			value_map_put(object, property->name, (int) strlen(property->name),
						  variable_value(variables, property));
	}
	return object;
}

Value *
variable_value(const ParameterTree *variables, const Variable *variable)
{
	const Sample *sample = variable->sample;

	check_stack_depth();
	if (sample->kind == SAMPLE_ABSENT)
		return value_null();
	if (sample->kind == SAMPLE_LITERAL)
		return sample->literal;
	if (sample->kind == SAMPLE_SIZED)
		return collection_value(variables, variable, sample->size);
	if (variable->item != NULL)
		return collection_value(variables, variable, usual_size(variables, variable));
	if (variable->properties != NIL || variable == variables->root)
		return object_value(variables, variable);
	return value_cstring(USUAL_TEXT);
}
