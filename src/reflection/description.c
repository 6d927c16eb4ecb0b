/*
 * description.c
 *	  Finds the entries of a description, and has them read.
 *
 * load_types validates by reading every entry.  A connection later reads those that it needs with
 * the same code, so rows that were written by plain SQL need no trust.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/formatting.h"
#include "utils/memutils.h"

#include "reflection/class_entry.h"
#include "reflection/description.h"

const char *const section_names[SECTIONS] = {"aliases", "classes", "handlers", "statements"};

/* "path" has room for the three steps to an entry.  Returns the last. */
static const JsonCursor *
open_entry(const Entry *entry, JsonCursor *path)
{
	path[0] = (JsonCursor){NULL, entry->types->name};
	path[1] = (JsonCursor){&path[0], section_names[entry->section]};
	path[2] = (JsonCursor){&path[1], entry->name};
	json_check_name(&path[2], entry->name);
	path[2].value = value_from_jsonb_value(unconstify(JsonbValue *, &entry->content));
	return &path[2];
}

/* Returns NULL if it is absent. */
static JsonbContainer *
find_section(const StoredTypes *types, Section section)
{
	JsonCursor root = {NULL, types->name};
	const char *name = section_names[section];
	JsonbValue found;

	json_require(&root, JB_ROOT_IS_OBJECT(types->source), "It must be an object.");
	if (!getKeyJsonValueFromContainer(&types->source->root, name, (int) strlen(name), &found))
		return NULL;
	json_require(&(JsonCursor){&root, name},
				 found.type == jbvBinary && JsonContainerIsObject(found.val.binary.data),
				 "It must be an object.");
	return found.val.binary.data;
}

bool
description_find(Entry *entry)
{
	JsonbContainer *section = find_section(entry->types, entry->section);

	return section != NULL &&
		   getKeyJsonValueFromContainer(section, entry->name, (int) strlen(entry->name),
										&entry->content) != NULL;
}

const char *
description_alias(const Entry *entry)
{
	JsonCursor path[3];
	const JsonCursor *at = open_entry(entry, path);

	json_require(at, strcmp(at->key, asc_tolower(at->key, strlen(at->key))) == 0,
				 "An alias is written in lower case.");
	return json_type(at);
}

void
description_class(const Entry *entry, JavaClass *java_class)
{
	JsonCursor path[3];

	class_entry_read(open_entry(entry, path), java_class);
}

List *
description_handler(const Entry *entry)
{
	JsonCursor path[3];

	return class_entry_read_handler(open_entry(entry, path));
}

MethodSignature *
description_signature(const Entry *entry)
{
	JsonCursor path[3];
	const JsonCursor *at = open_entry(entry, path);
	MethodSignature *signature = palloc0(sizeof(MethodSignature));
	JsonCursor member;
	JsonCursor order;

	json_require_keys(at, "parameters order parameter result");
	member = json_member(at, "parameters");
	order = json_member(at, "order");
	if (member.value != NULL || order.value != NULL)
		signature->arguments = class_entry_read_arguments(&member, &order, pstrdup(entry->name));
	member = json_member(at, "parameter");
	signature->parameter = json_type(&member);
	json_require(&member, member.value == NULL || signature->arguments == NULL,
				 "A statement has either \"parameter\" or \"parameters\".");
	member = json_member(at, "result");
	signature->result = json_type(&member);
	return signature;
}

static void
validate_entry(const Entry *entry)
{
	if (entry->section == SECTION_ALIASES)
		description_alias(entry);
	else if (entry->section == SECTION_CLASSES)
		description_class(entry, &(JavaClass){.name = entry->name});
	else if (entry->section == SECTION_HANDLERS)
		description_handler(entry);
	else
		description_signature(entry);
}

/* Moves to the next member of an object, and returns its key, or NULL at the end. */
static const char *
next_member(JsonbIterator **iterator, JsonbValue *value)
{
	JsonbIteratorToken token;
	const char *key;

	CHECK_FOR_INTERRUPTS();
	while ((token = JsonbIteratorNext(iterator, value, true)) != WJB_KEY)
		if (token == WJB_DONE)
			return NULL;
	key = pnstrdup(value->val.string.val, value->val.string.len);
	JsonbIteratorNext(iterator, value, true);
	return key;
}

void
description_scan(const StoredTypes *types, Section section,
				 void (*visit)(const Entry *entry, void *arg), void *arg)
{
	JsonbContainer *entries = find_section(types, section);
	JsonbIterator *iterator = entries ? JsonbIteratorInit(entries) : NULL;
	Entry entry = {types, section};

	while ((entry.name = next_member(&iterator, &entry.content)) != NULL)
		visit(&entry, arg);
}

static void
validate_section_names(const StoredTypes *types)
{
	JsonbIterator *iterator = JsonbIteratorInit(&types->source->root);
	Value *names = value_map();
	JsonbValue unused;
	const char *key;

	/* One more than there are sections is enough to find a stranger. */
	while (names->map.count <= SECTIONS && (key = next_member(&iterator, &unused)) != NULL)
		value_map_put(names, key, (int) strlen(key), value_null());
	json_require_keys(&(JsonCursor){NULL, types->name, 0, names},
					  "aliases classes handlers statements");
}

void
description_validate(const StoredTypes *types, void (*visit)(const Entry *entry, void *arg),
					 void *arg)
{
	MemoryContext caller = CurrentMemoryContext;
	MemoryContext memory = AllocSetContextCreate(caller, "pgbatis entry", ALLOCSET_DEFAULT_SIZES);

	validate_section_names(types);
	for (Entry entry = {types}; entry.section < SECTIONS; entry.section++)
	{
		JsonbContainer *section = find_section(types, entry.section);
		JsonbIterator *iterator = section ? JsonbIteratorInit(section) : NULL;

		MemoryContextSwitchTo(memory);
		while ((entry.name = next_member(&iterator, &entry.content)) != NULL)
		{
			validate_entry(&entry);
			visit(&entry, arg);
			MemoryContextReset(memory);
		}
		MemoryContextSwitchTo(caller);
	}
	MemoryContextDelete(memory);
}
