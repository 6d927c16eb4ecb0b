/*
 * json_schema.c
 *	  Writes schemas in the few forms that generators of types read well.
 */
#include "postgres.h"

#include "lib/stringinfo.h"

#include "describe/json_schema.h"

#define DIALECT "https://json-schema.org/draft/2020-12/schema"

#define SMALL_LETTERS "abcdefghijklmnopqrstuvwxyz"
#define DIGITS "0123456789"
#define WORD_CHARACTERS SMALL_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ" DIGITS

static Value *
keyword_of(const Value *schema, const char *keyword)
{
	return value_map_get(schema, keyword, (int) strlen(keyword));
}

Value *
schema_set(Value *schema, const char *keyword, Value *value)
{
	value_map_put(schema, keyword, (int) strlen(keyword), value);
	return schema;
}

Value *
schema_any(void)
{
	return value_map();
}

Value *
schema_typed(const char *type)
{
	return schema_set(value_map(), "type", value_cstring(type));
}

static void
append_unique(Value *list, Value *item)
{
	if (value_list_find(list, item) < 0)
		value_list_append(list, item);
}

Value *
schema_enum(List *constants)
{
	Value *list = value_list(NULL, 0);
	bool all_strings = true;
	ListCell *cell;

	foreach(cell, constants)
	{
		all_strings &= ((Value *) lfirst(cell))->kind == VALUE_STRING;
		append_unique(list, lfirst(cell));
	}
	return schema_set(all_strings ? schema_typed("string") : schema_any(), "enum", list);
}

Value *
schema_array(Value *items)
{
	return schema_set(schema_typed("array"), "items", items);
}

Value *
schema_object(bool is_closed)
{
	return schema_set(schema_typed("object"), "additionalProperties", value_bool(!is_closed));
}

Value *
schema_reference(const char *name)
{
	return schema_set(value_map(), "$ref", value_cstring(psprintf("#/$defs/%s", name)));
}

void
schema_add_property(Value *object, const char *name, Value *schema, bool is_required)
{
	if (keyword_of(object, "properties") == NULL)
		schema_set(object, "properties", value_map());
	schema_set(keyword_of(object, "properties"), name, schema);
	if (!is_required)
		return;
	if (keyword_of(object, "required") == NULL)
		schema_set(object, "required", value_list(NULL, 0));
	append_unique(keyword_of(object, "required"), value_cstring(name));
}

/* The value of a keyword that is all there is to the schema, or NULL. */
static Value *
sole_keyword(const Value *schema, const char *keyword)
{
	return schema->map.count == 1 ? keyword_of(schema, keyword) : NULL;
}

/* Alternatives that only name types go into "types", and the others into "others". */
static void
add_alternatives(Value *schema, Value *types, Value *others)
{
	Value *alternatives = sole_keyword(schema, "anyOf");
	Value *type = sole_keyword(schema, "type");

	if (alternatives != NULL)
		for (int i = 0; i < alternatives->list.count; i++)
			add_alternatives(alternatives->list.items[i], types, others);
	else if (type == NULL)
		append_unique(others, schema);
	else if (type->kind == VALUE_LIST)
		for (int i = 0; i < type->list.count; i++)
			append_unique(types, type->list.items[i]);
	else
		append_unique(types, type);
}

Value *
schema_union(Value *a, Value *b)
{
	Value *types = value_list(NULL, 0);
	Value *others = value_list(NULL, 0);

	if (a == NULL || b == NULL)
		return a ? a : b;
	if (a->map.count == 0 || b->map.count == 0)
		return schema_any();
	add_alternatives(a, types, others);
	add_alternatives(b, types, others);
	if (types->list.count > 0)
		value_list_append(
			others,
			schema_set(value_map(), "type", types->list.count == 1 ? types->list.items[0] : types));
	return others->list.count == 1 ? others->list.items[0]
								   : schema_set(value_map(), "anyOf", others);
}

Value *
schema_or_null(Value *schema)
{
	return schema_union(schema, schema_typed("null"));
}

/* A word that is all capitals is read as if it had none. */
char *
schema_name(const char *words)
{
	StringInfoData name;

	initStringInfo(&name);
	while (*(words += strcspn(words, WORD_CHARACTERS)) != '\0')
	{
		Size length = strspn(words, WORD_CHARACTERS);
		bool all_capitals = strcspn(words, SMALL_LETTERS) >= length;

		if (name.len == 0 && strchr(DIGITS, *words) != NULL)
			appendStringInfoString(&name, "Type");
		appendStringInfoChar(&name, (char) pg_ascii_toupper(*words));
		for (Size i = 1; i < length; i++)
			appendStringInfoChar(&name,
								 (char) (all_capitals ? pg_ascii_tolower(words[i]) : words[i]));
		words += length;
	}
	return name.len > 0 ? name.data : pstrdup("Type");
}

Value *
schema_document(Value *root, const char *title, Value *definitions)
{
	Value *document = schema_set(value_map(), "$schema", value_cstring(DIALECT));

	for (int i = 0; i < root->map.count; i++)
		value_map_store(document, root->map.entries[i].key, root->map.entries[i].value);
	schema_set(document, "title", value_cstring(title));
	for (int i = 0; i < definitions->map.count; i++)
		schema_set(definitions->map.entries[i].value, "title", definitions->map.entries[i].key);
	return definitions->map.count > 0 ? schema_set(document, "$defs", definitions) : document;
}
