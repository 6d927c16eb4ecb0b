/*
 * definitions.c
 *	  Merges the "$defs" of many JSON Schemas, so that a generator makes one type for equal ones.
 *
 * Two definitions are one type if they are equal, and so is all that they refer to.  One result map
 * can give several types, since statements select different columns.  Then none keeps the plain
 * name, which would otherwise pass from one type to another as statements come and go.
 */
#include "postgres_fe.h"

#include "common/hashfn.h"

#include "schema/definitions.h"
#include "util/text.h"

#define REFERENCE_PREFIX "#/$defs/"

typedef struct Type
{
	const char *title; /* in the schemas that have it */
	const char *name;  /* in ours */
	const Json *schema;
	const Owner *owner; /* the first that has it */
	Vector references;	/* the strings of the "$ref"s to it */
} Type;

/* An entry of one schema's "$defs". */
typedef struct Entry
{
	const char *title;
	Json *schema;
	uint64 hash;	   /* of its own text */
	Vector references; /* the strings of the "$ref"s in it */
	const struct Entry *reached_from;
	Type *type;
} Entry;

const char *
definitions_take_name(Definitions *definitions, const char *name)
{
	const char *free_name = name;

	for (int number = 2; map_get(&definitions->names, free_name) != NULL; number++)
		free_name = psprintf("%s%d", name, number);
	map_put(&definitions->names, free_name, free_name);
	return free_name;
}

/* A property that is called "$ref" has an object for its value. */
static void
find_references(const Json *json, Vector *references)
{
	const Json *target = json_get(json, "$ref");
	const Json *child;

	if (target != NULL && target->kind == JSON_STRING && text_after(target->text, REFERENCE_PREFIX))
		vector_add(references, target);
	foreach(child, &json->values)
		find_references(child, references);
}

static Entry *
target_of(const Map *entries, const Json *reference)
{
	return map_get(entries, text_after(reference->text, REFERENCE_PREFIX));
}

static Entry *
new_entry(const char *title, Json *schema)
{
	Entry *entry = pg_malloc(sizeof(Entry));
	StringInfoData text;

	initStringInfo(&text);
	appendStringInfoString(&text, title);
	json_write(&text, schema, 0);
	*entry = (Entry){title, schema, hash_bytes_extended((unsigned char *) text.data, text.len, 0)};
	pg_free(text.data);
	find_references(schema, &entry->references);
	return entry;
}

/* A hash of the entry and of all that it reaches. */
static char *
content_of(const Map *entries, Entry *start)
{
	Vector reached = {0};
	uint64 hash = 0;
	Entry *entry;
	const Json *reference;

	start->reached_from = start;
	vector_add(&reached, start);
	foreach(entry, &reached)
	{
		hash = hash_bytes_extended((unsigned char *) &entry->hash, sizeof(entry->hash), hash);
		foreach(reference, &entry->references)
		{
			Entry *target = target_of(entries, reference);

			if (target != NULL && target->reached_from != start)
			{
				target->reached_from = start;
				vector_add(&reached, target);
			}
		}
	}
	pg_free(reached.items);
	return psprintf("%s %llx", start->title, (unsigned long long) hash);
}

static Type *
add_type(Definitions *definitions, Type model)
{
	Type *type = pg_malloc(sizeof(Type));

	*type = model;
	vector_add(&definitions->types, type);
	return type;
}

static Type *
type_of(Definitions *definitions, const Entry *entry, const char *content, const Owner *owner)
{
	Type *type = map_get(&definitions->by_content, content);
	Vector *namesakes = map_get(&definitions->by_title, entry->title);

	if (type != NULL)
		return type;
	type = add_type(definitions, (Type){entry->title, NULL, entry->schema, owner});
	map_put(&definitions->by_content, content, type);
	if (namesakes == NULL)
		map_put(&definitions->by_title, entry->title, namesakes = pg_malloc0(sizeof(Vector)));
	vector_add(namesakes, type);
	return type;
}

void
definitions_collect(Definitions *definitions, Json *schema, const Owner *owner)
{
	const Json *defs = json_get(schema, "$defs");
	Vector references = {0};
	Map entries = {0};
	const char *title;
	const Json *reference;

	if (defs == NULL)
		return;
	for (int i = 0; i < defs->keys.count; i++)
		map_put(&entries, defs->keys.items[i],
				new_entry(defs->keys.items[i], defs->values.items[i]));
	foreach(title, &defs->keys)
	{
		Entry *entry = map_get(&entries, title);

		entry->type = type_of(definitions, entry, content_of(&entries, entry), owner);
	}
	find_references(schema, &references);
	foreach(reference, &references)
		if (target_of(&entries, reference) != NULL)
			vector_add(&target_of(&entries, reference)->type->references, reference);
}

/* With this title, or for NULL with none, and without what only a whole document has. */
static Json *
retitled(const Json *schema, const char *title)
{
	Json *copy = json_new(JSON_OBJECT, NULL);

	if (title != NULL)
		json_add(copy, "title", json_new(JSON_STRING, title));
	for (int i = 0; i < schema->keys.count; i++)
		if (!text_matches(schema->keys.items[i], "^(title|\\$schema|\\$defs)$"))
			json_add(copy, schema->keys.items[i], schema->values.items[i]);
	return copy;
}

/* A schema that only refers to a type gets no name, from which generators would make a second. */
Json *
definitions_add_root(Definitions *definitions, const Json *schema, const char *name)
{
	Json *reference = retitled(schema, NULL);

	if (reference->keys.count == 1 && json_get(reference, "$ref") != NULL)
		return reference;
	add_type(definitions, (Type){name, name, schema});
	reference = json_new(JSON_OBJECT, NULL);
	json_add(reference, "$ref", json_new(JSON_STRING, psprintf(REFERENCE_PREFIX "%s", name)));
	return reference;
}

static const char *
qualified_name(const Definitions *definitions, const Type *type)
{
	const Vector *namesakes = map_get(&definitions->by_title, type->title);
	const char *prefix = type->owner->namespace;
	const Type *other;

	foreach(other, namesakes)
		if (other != type && strcmp(other->owner->namespace, type->owner->namespace) == 0)
			prefix = type->owner->statement;
	return psprintf("%s%s", prefix, type->title);
}

static int
compare_names(const void *a, const void *b)
{
	return strcmp((*(Type *const *) a)->name, (*(Type *const *) b)->name);
}

Json *
definitions_finish(Definitions *definitions)
{
	Json *defs = json_new(JSON_OBJECT, NULL);
	Type *type;
	Json *reference;

	foreach(type, &definitions->types)
		if (type->name == NULL && map_get(&definitions->names, type->title) == NULL &&
			((Vector *) map_get(&definitions->by_title, type->title))->count == 1)
			type->name = definitions_take_name(definitions, type->title);
	foreach(type, &definitions->types)
	{
		if (type->name == NULL)
			type->name = definitions_take_name(definitions, qualified_name(definitions, type));
		foreach(reference, &type->references)
			reference->text = psprintf(REFERENCE_PREFIX "%s", type->name);
	}
	vector_sort(&definitions->types, compare_names);
	foreach(type, &definitions->types)
		json_add(defs, type->name, retitled(type->schema, type->name));
	return defs;
}
