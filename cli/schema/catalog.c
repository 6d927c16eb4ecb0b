/*
 * catalog.c
 *	  Makes the JSON Schema of an object with a key for each statement:
 *
 *		{"blog.findById": {"parameters": ..., "result": ...}, ...}
 *
 * No such object is ever sent.  It is there so that generators reach every type, and so that
 * TypeScript can look up a statement's types by its id.
 */
#include "postgres_fe.h"

#include <ctype.h>

#include "schema/catalog.h"
#include "schema/definitions.h"
#include "util/message.h"

#define DIALECT "https://json-schema.org/draft/2020-12/schema"

static const struct
{
	const char *key;
	const char *suffix;
} parts[] = {{"parameters", "Parameters"}, {"result", "Result"}};

/* "blog.find_by_id" is "BlogFindById".  Generators want a name of ASCII letters and digits. */
static char *
pascal_case(const char *text, const char *end)
{
	StringInfoData name;

	initStringInfo(&name);
	for (const char *at = text; at < end; at++)
	{
		if (name.len == 0 && isdigit((unsigned char) *at))
			appendStringInfoChar(&name, 'N');
		if (isalnum((unsigned char) *at))
			appendStringInfoChar(&name, at > text && isalnum((unsigned char) at[-1])
											? *at
											: (char) pg_ascii_toupper(*at));
	}
	return name.data;
}

/* The last dot before "end", or else the start. */
static const char *
last_dot(const char *text, const char *end)
{
	while (end > text && *--end != '.')
		;
	return end;
}

/* Of the namespace, takes only the last part unless "whole". */
static Owner *
owner_of(const char *id, bool whole)
{
	Owner *owner = pg_malloc(sizeof(Owner));
	const char *end = id + strlen(id);
	const char *dot = last_dot(id, end);
	const char *start = whole ? id : last_dot(id, dot);

	*owner = (Owner){pascal_case(start, dot), pascal_case(start, end)};
	if (*owner->statement == '\0')
		owner->statement = "Statement";
	return owner;
}

/* Statements that would have one name all take their whole namespaces, whatever their order. */
static Vector
name_statements(const Vector *statements, Definitions *definitions)
{
	Map last_named = {0};
	Map shared = {0};
	Vector owners = {0};
	const Described *statement;

	foreach(statement, statements)
	{
		const char *name = owner_of(statement->id, false)->statement;

		map_put(&shared, name, map_get(&last_named, name));
		map_put(&last_named, name, statement);
	}
	foreach(statement, statements)
	{
		Owner *owner = owner_of(statement->id, false);

		if (map_get(&shared, owner->statement) != NULL)
			owner = owner_of(statement->id, true);
		owner->statement = definitions_take_name(definitions, owner->statement);
		vector_add(&owners, owner);
	}
	return owners;
}

/* Adds the keywords for an object that has exactly these properties. */
static Json *
closed_object(Json *schema, const char *title, const Json *properties)
{
	Json *required = json_new(JSON_ARRAY, NULL);
	const char *key;

	foreach(key, &properties->keys)
		vector_add(&required->values, json_new(JSON_STRING, key));
	json_add(schema, "title", json_new(JSON_STRING, title));
	json_add(schema, "type", json_new(JSON_STRING, "object"));
	json_add(schema, "properties", properties);
	json_add(schema, "required", required);
	json_add(schema, "additionalProperties", json_new(JSON_LITERAL, "false"));
	return schema;
}

static Json *
statement_schema(Definitions *definitions, const Described *statement, const Owner *owner)
{
	Json *properties = json_new(JSON_OBJECT, NULL);

	for (int i = 0; i < lengthof(parts); i++)
	{
		Json *schema = json_get(statement->description, parts[i].key);
		const char *name =
			definitions_take_name(definitions, psprintf("%s%s", owner->statement, parts[i].suffix));

		if (schema == NULL)
			die("the description of \"%s\" lacks \"%s\"", statement->id, parts[i].key);
		definitions_collect(definitions, schema, owner);
		json_add(properties, parts[i].key, definitions_add_root(definitions, schema, name));
	}
	return closed_object(json_new(JSON_OBJECT, NULL), owner->statement, properties);
}

Json *
catalog_schema(const Vector *statements)
{
	Definitions definitions = {0};
	const char *title = definitions_take_name(&definitions, "Statements");
	Vector owners = name_statements(statements, &definitions);
	Json *properties = json_new(JSON_OBJECT, NULL);
	Json *document = json_new(JSON_OBJECT, NULL);

	for (int i = 0; i < statements->count; i++)
	{
		const Described *statement = statements->items[i];

		json_add(properties, statement->id,
				 statement_schema(&definitions, statement, owners.items[i]));
	}
	json_add(document, "$schema", json_new(JSON_STRING, DIALECT));
	closed_object(document, title, properties);
	json_add(document, "$defs", definitions_finish(&definitions));
	return document;
}
