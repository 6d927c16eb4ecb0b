/*
 * result_schema.c
 *	  Writes the model of a result as a schema, with a definition for each kind of object.
 *
 * Objects of one name begin as one definition.  Whenever their schemas differ, it is split, which
 * may make others differ that refer to them; so cycles that are alike stay one.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "describe/result_model.h"
#include "describe/result_schema.h"
#include "describe/write_schema.h"
#include "util/table.h"
#include "util/words.h"

#define REFERENCE_NAME "LazyReference"

typedef struct Definition
{
	const MappedObject *object;
	const char *stem; /* the name that it would rather have */
	const char *name;
	Value *schema;
} Definition;

typedef struct SchemaWriter
{
	bool quotes_big_numbers;
	bool has_references;
	List *definitions;
	Table *by_object;
	Table *taken_names;
	Table *reached; /* for an MappedObject, a Table of those inside it */
} SchemaWriter;

static Value *value_schema(SchemaWriter *writer, const ValueType *type, const MappedObject *owner);

/* A Table keeps its key by reference. */
static void
put_by_address(Table *table, const void *address, void *value)
{
	table_put(table, memcpy(palloc(sizeof(address)), &address, sizeof(address)), sizeof(address),
			  value);
}

static inline void *
get_by_address(Table *table, const void *address)
{
	return table_get(table, &address, sizeof(address));
}

static void
collect_inside(Table *seen, const MappedObject *object)
{
	ListCell *cell;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (get_by_address(seen, object) != NULL)
		return;
	put_by_address(seen, object, seen);
	foreach(cell, object->properties)
		for (const ValueType *type = &((PropertyType *) lfirst(cell))->value; type != NULL;
			 type = type->element)
			for (int i = 0; i < list_length(type->objects); i++)
				collect_inside(seen, list_nth(type->objects, i));
}

static bool
may_be_inside(SchemaWriter *writer, const MappedObject *inner, const MappedObject *outer)
{
	Table *inside = get_by_address(writer->reached, outer);

	if (inside == NULL)
	{
		inside = table_new(CurrentMemoryContext);
		collect_inside(inside, outer);
		put_by_address(writer->reached, outer, inside);
	}
	return get_by_address(inside, inner) != NULL;
}

static const char *
unused_name(SchemaWriter *writer, const char *stem)
{
	char *name = unconstify(char *, stem);

	for (int number = 2; table_get_name(writer->taken_names, name) != NULL; number++)
		name = psprintf("%s%d", stem, number);
	table_put_name(writer->taken_names, name, name);
	return name;
}

static Value *
object_reference(SchemaWriter *writer, const MappedObject *object)
{
	Definition *definition = get_by_address(writer->by_object, object);
	const Definition *namesake;

	if (definition != NULL)
		return schema_reference(definition->name);
	definition = palloc(sizeof(Definition));
	*definition = (Definition){object, schema_name(object->name)};
	namesake =
		words_find_named(writer->definitions, offsetof(Definition, stem), definition->stem, false);
	definition->name = namesake ? namesake->name : unused_name(writer, definition->stem);
	put_by_address(writer->by_object, object, definition);
	writer->definitions = lappend(writer->definitions, definition);
	return schema_reference(definition->name);
}

static Value *
scalar_schema(const SchemaWriter *writer, const ScalarType *scalar)
{
	if (scalar->is_base64)
		return schema_set(schema_typed("string"), "contentEncoding", value_cstring("base64"));
	return scalar->constants ? schema_enum(scalar->constants)
							 : type_schema(scalar->sql, writer->quotes_big_numbers);
}

/* A list that can have no member is the empty one. */
static Value *
list_schema(SchemaWriter *writer, const ValueType *element, const MappedObject *owner)
{
	Value *items = value_schema(writer, element, owner);

	return items ? schema_array(items)
				 : schema_set(schema_typed("array"), "maxItems", value_integer(0));
}

/* "owner" has it as a property, or is NULL.  Returns NULL if there is no such value. */
static Value *
value_schema(SchemaWriter *writer, const ValueType *type, const MappedObject *owner)
{
	Value *schema = NULL;
	ListCell *cell;

	if (type->is_open)
		return schema_any();
	foreach(cell, type->scalars)
		schema = schema_union(schema, scalar_schema(writer, lfirst(cell)));
	foreach(cell, type->objects)
	{
		const MappedObject *object = lfirst(cell);

		schema = schema_union(schema, object_reference(writer, object));
		if (type->is_shared && owner != NULL && object->identity != NULL &&
			may_be_inside(writer, owner, object))
			schema = schema_union(schema, object_reference(writer, object->identity));
	}
	foreach(cell, type->ancestors)
		schema = schema_union(schema,
							  object_reference(writer, ((MappedObject *) lfirst(cell))->identity));
	if (type->element != NULL)
		schema = schema_union(schema, list_schema(writer, type->element, owner));
	if (type->is_reference)
		schema = schema_union(schema, schema_reference(REFERENCE_NAME));
	writer->has_references |= type->is_reference;
	return type->may_be_null ? schema_or_null(schema) : schema;
}

static Value *
object_schema(SchemaWriter *writer, const MappedObject *object)
{
	Value *schema = schema_object(!object->is_open);
	ListCell *cell;

	foreach(cell, object->properties)
	{
		const PropertyType *property = lfirst(cell);
		Value *value = value_schema(writer, &property->value, object);

		if (value != NULL)
			schema_add_property(schema, property->name, value,
								property_is_required(object, property));
	}
	return schema;
}

/* Writes each definition.  Returns whether any has been renamed, so that others are out of date. */
static bool
write_definitions(SchemaWriter *writer)
{
	Table *kinds = table_new(CurrentMemoryContext);
	bool renamed = false;
	ListCell *cell;

	for (int i = 0; i < list_length(writer->definitions); i++)
	{
		Definition *definition = list_nth(writer->definitions, i);

		definition->schema = object_schema(writer, definition->object);
	}
	foreach(cell, writer->definitions)
	{
		Definition *definition = lfirst(cell);
		List **known = (List **) table_enter(kinds, definition->name, strlen(definition->name));
		const char *name = definition->name;
		const Definition *equal = NULL;

		for (int i = 0; equal == NULL && i < list_length(*known); i++)
			if (value_equals(((Definition *) list_nth(*known, i))->schema, definition->schema))
				equal = list_nth(*known, i);
		if (equal != NULL)
			definition->name = equal->name;
		else
		{
			definition->name =
				*known ? unused_name(writer, schema_name(definition->object->place)) : name;
			*known = lappend(*known, definition);
		}
		renamed |= strcmp(definition->name, name) != 0;
	}
	return renamed;
}

/* Clients only pass it back, so its other keys are left open. */
static Value *
reference_schema(void)
{
	Value *schema = schema_object(false);

	schema_add_property(schema, "statement", schema_typed("string"), true);
	schema_add_property(schema, "params", schema_any(), true);
	schema_add_property(schema, "many", schema_typed("boolean"), true);
	return schema;
}

Value *
result_schema(const Statement *statement)
{
	ResultModel *model = result_model_create();
	const ValueType *result = result_model_of(model, statement);
	const char *title = schema_name(psprintf("%s %s result", words_last_part(statement->namespace),
											 statement->id + strlen(statement->namespace)));
	SchemaWriter writer = {.quotes_big_numbers = statement->big_numbers_as_strings,
						   .by_object = table_new(CurrentMemoryContext),
						   .taken_names = table_new(CurrentMemoryContext),
						   .reached = table_new(CurrentMemoryContext)};
	Value *definitions = value_map();
	Value *root;
	ListCell *cell;

	unused_name(&writer, title);
	unused_name(&writer, REFERENCE_NAME);
	do
		root = value_schema(&writer, result, NULL);
	while (write_definitions(&writer));

	/* Without rows, select_one gives null. */
	if (root == NULL)
		root = statement->kind == STATEMENT_SELECT ? schema_typed("null")
												   : write_schema(model, statement);
	foreach(cell, writer.definitions)
		schema_set(definitions, ((Definition *) lfirst(cell))->name,
				   ((Definition *) lfirst(cell))->schema);
	if (writer.has_references)
		schema_set(definitions, REFERENCE_NAME, reference_schema());
	return schema_document(root, title, definitions);
}
