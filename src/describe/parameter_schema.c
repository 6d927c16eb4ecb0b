/*
 * parameter_schema.c
 *	  Writes the model of a call's parameter as a JSON Schema.
 *
 * An object has only the keys that the statement reads or gives back, or that its class has, so
 * that a misspelt one is refused.  An absent key is null, so one is required only where every call
 * would fail without it.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "analyze/expected_type.h"
#include "analyze/statement_summary.h"
#include "describe/parameter_schema.h"
#include "describe/parameter_values.h"
#include "mapper/statement_reads.h"
#include "reflection/parameter_object.h"
#include "util/words.h"

/* Wherever one is passed, "keys" is what is read and written of the part, or NULL. */
static Value *part_schema(ParameterValues *values, const ParameterPart *part, const KeyTree *keys);

/* Generators of types name an object after its title. */
static Value *
member_schema(ParameterValues *values, const ParameterPart *member, const KeyTree *keys)
{
	const char *outer = values->path;
	Value *schema;

	values->path = psprintf("%s.%s", outer, member->name ? member->name : "Item");
	schema = part_schema(values, member, keys);
	if (value_map_get(schema, "properties", strlen("properties")) != NULL)
		schema_set(schema, "title", value_cstring(schema_name(values->path)));
	values->path = outer;
	return schema;
}

static const KeyTree *
keys_of_property(const KeyTree *keys, const char *name)
{
	return keys ? words_find_named(keys->properties, offsetof(KeyTree, name), name, false) : NULL;
}

static bool
has_property(const Value *object, const char *name)
{
	const Value *properties = value_map_get(object, "properties", strlen("properties"));

	return properties != NULL && value_map_get(properties, name, (int) strlen(name)) != NULL;
}

/* strictParameters asks only for the key, but a <foreach> for its value too. */
static void
add_property(ParameterValues *values, Value *object, const ParameterPart *property,
			 const KeyTree *keys)
{
	bool is_needed = (property->usage & USAGE_NEEDED) && !values->is_intercepted;
	Value *schema = member_schema(values, property, keys_of_property(keys, property->name));

	schema_add_property(object, property->name,
						is_needed && property->item != NULL ? schema : schema_or_null(schema),
						is_needed);
}

/* A caller may pass an object as it came back, with its generated keys and OUT values. */
static void
add_written_keys(Value *object, const KeyTree *keys)
{
	ListCell *cell;

	foreach(cell, keys ? keys->properties : NIL)
	{
		const KeyTree *key = lfirst(cell);

		if ((key->is_required || key->use != USE_WHOLE) && !has_property(object, key->name))
			schema_add_property(object, key->name, schema_any(), false);
	}
}

static Value *
object_schema(ParameterValues *values, const ParameterPart *part, const KeyTree *keys)
{
	const JavaClass *java_class = part->java_class;
	bool is_bean = class_has_properties(java_class);
	Value *object =
		is_bean ? parameter_values_of_bean(values, java_class)
				: schema_object(!part_is_read_whole(part) && !(keys && keys->use == USE_WHOLE));
	ListCell *cell;

	foreach(cell, part->properties)
	{
		const ParameterPart *property = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (!is_bean || property->java_class != NULL)
			add_property(values, object, property, keys);
	}
	if (!is_bean)
		add_written_keys(object, keys);
	return object;
}

/* A <foreach> takes a list or a map, and only one that uses the keys is likely to get a map. */
static Value *
collection_schema(ParameterValues *values, const ParameterPart *part, const KeyTree *keys)
{
	const JavaClass *java_class = part->java_class;
	bool is_entry = part->keys_are_read && part_is_object(part->item) &&
					(part_property(part->item, "key") || part_property(part->item, "value"));
	Value *item =
		is_entry ? schema_any() : member_schema(values, part->item, keys ? keys->item : NULL);
	Value *map;

	if (!part_is_object(part->item))
		item = schema_or_null(item);
	map = schema_set(schema_typed("object"), "additionalProperties", item);
	if (java_class != NULL && java_class->kind == CLASS_MAP)
		return map;
	return part->keys_are_read && !class_is_collection(java_class)
			   ? schema_union(schema_array(item), map)
			   : schema_array(item);
}

/* Of a part that is text: a test takes it for a number, or it may be one in a ${}. */
static bool
may_be_number(const ParameterPart *part)
{
	return (part->usage & (USAGE_INTEGER | USAGE_NUMBER)) ||
		   ((part->usage & USAGE_SUBSTITUTED) && !(part->usage & USAGE_TEXT) &&
			!OidIsValid(part->common_type));
}

static Value *
part_schema(ParameterValues *values, const ParameterPart *part, const KeyTree *keys)
{
	const JavaClass *java_class = part->java_class;
	bool is_container = java_class != NULL && java_class->kind >= CLASS_MAP;
	Value *schema;
	Oid type;

	check_stack_depth();

	/* What the statement reads says more than Map<String, Object> does. */
	if (java_class != NULL && !(is_container && (part->item != NULL || part_is_object(part))) &&
		(schema = parameter_values_of_class(values, java_class)) != NULL)
		return schema;
	if (part_is_object(part))
		return part->item != NULL || OidIsValid(part->common_type)
				   ? schema_any()
				   : object_schema(values, part, keys);
	if (part->item != NULL)
		return collection_schema(values, part, keys);

	type = expected_type_of(part);
	schema = parameter_values_of_type(values, type);
	if (type_is_datetime(type) && type_is_datetime(part->declared_type))
		return schema_union(schema, schema_typed("integer"));
	if (type == TEXTOID && may_be_number(part))
		return schema_union(schema, schema_typed("number"));
	return schema;
}

/*
 * A scalar or a list answers to any name.  Generators of types pass over "if", and so give a plain
 * object where a union would make them give several types.
 */
static Value *
or_bare_value(const Value *object, Value *bare)
{
	Value *schema = schema_any();

	for (int i = 0; i < object->map.count; i++)
		if (strcmp(value_to_cstring(object->map.entries[i].key), "type") != 0)
			value_map_store(schema, object->map.entries[i].key, object->map.entries[i].value);
	schema_set(schema, "if", schema_set(schema_any(), "not", schema_typed("object")));
	return schema_set(schema, "then", bare);
}

/* What the parameter may be in place of an object, or NULL. */
static Value *
bare_value_schema(ParameterValues *values, const ParameterPart *parameter, const KeyTree *keys)
{
	const JavaClass *java_class = parameter->java_class;
	const ParameterPart *first = parameter->properties ? linitial(parameter->properties) : NULL;
	Value *schema;
	ListCell *cell;

	if (first == NULL ||
		(class_has_properties(java_class) &&
		 (java_class->kind == CLASS_BEAN || list_length(java_class->properties) > 1)))
		return NULL;
	if (list_length(parameter->properties) > 1)
	{
		foreach(cell, parameter->properties)
			if (!words_contain(LIST_NAMES, ((ParameterPart *) lfirst(cell))->name))
				return NULL;
		return schema_array(schema_any());
	}
	if (part_is_object(first) || class_has_properties(first->java_class))
		return NULL;
	schema = member_schema(values, first, keys_of_property(keys, first->name));
	return first->usage & USAGE_NEEDED ? schema : schema_or_null(schema);
}

/* In the statement that is called, _root is its own parameter. */
static void
add_root_properties(ParameterValues *values, Value *object, const ParameterPart *parameter,
					const KeyTree *keys)
{
	const ParameterPart *root = part_property(parameter, ROOT_NAME);
	ListCell *cell;

	foreach(cell, root ? root->properties : NIL)
		if (part_property(parameter, ((ParameterPart *) lfirst(cell))->name) == NULL)
			add_property(values, object, lfirst(cell), keys);
}

/* What a <selectKey> sets is allowed, and overwritten. */
static void
add_selected_keys(const ParameterValues *values, Value *object, const Statement *key)
{
	ListCell *cell;

	foreach(cell, key ? key->key_properties : NIL)
	{
		const PropertyPath *path = lfirst(cell);
		Oid type = javatype_sql_type(((const ResultMap *) linitial(key->result_maps))->type);

		if (path->nsteps == 1 && (key->key_before || !has_property(object, path->text)))
			schema_add_property(object, path->text,
								schema_or_null(parameter_values_of_type(values, type)), false);
	}
}

static Value *
top_schema(ParameterValues *values, const Statement *statement, const ParameterPart *parameter)
{
	const ScriptKeys *reads = statement_reads_of_call(unconstify(Statement *, statement));
	const JavaClass *java_class = parameter->java_class;
	ParameterPart top = *parameter;
	Value *object;
	Value *bare;

	if (part_is_read_whole(parameter) && !class_has_properties(java_class))
		return parameter->properties != NIL
				   ? schema_any()
				   : schema_or_null(part_schema(values, parameter, reads->parameter));

	/* parameterType may name the class of a list's items, and the list is then no bean. */
	if (list_length(top.properties) == 1 &&
		((ParameterPart *) linitial(top.properties))->java_class == NULL &&
		((ParameterPart *) linitial(top.properties))->item != NULL)
		top.java_class = NULL;
	object = object_schema(values, &top, reads->parameter);
	if (!class_has_properties(top.java_class))
	{
		add_root_properties(values, object, parameter, reads->parameter);
		add_selected_keys(values, object, statement->select_key);
		if (reads->has_raw_sql)
			schema_set(object, "additionalProperties", value_bool(true));
	}
	bare = bare_value_schema(values, &top, reads->parameter);
	return bare ? or_bare_value(object, bare) : object;
}

Value *
parameter_schema(const Statement *statement)
{
	const char *title = psprintf("%s.%s.Parameters", words_last_part(statement->namespace),
								 words_last_part(statement->id));
	ParameterValues values = {statement->big_numbers_as_strings,
							  statement_is_intercepted(statement, INTERCEPT_PARAMETERS), title,
							  value_map()};
	Value *schema = top_schema(&values, statement,
							   statement_parameter(table_new(CurrentMemoryContext), statement));

	parameter_values_finish(&values);
	return schema_document(schema, schema_name(title), values.definitions);
}
