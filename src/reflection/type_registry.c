/*
 * type_registry.c
 *	  Looks names up in the stored descriptions, and keeps what it has read.
 *
 * A description stays jsonb, in which a key is found by binary search.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/formatting.h"
#include "utils/memutils.h"

#include "reflection/json_cursor.h"
#include "reflection/type_registry.h"
#include "util/words.h"

struct TypeRegistry
{
	MemoryContext memory;
	List *descriptions; /* of StoredTypes */
	Registry *functions;
	ValueClass behaviour;
	Table *known[SECTIONS];
	Table *package_aliases; /* to a List of class names; NULL until it is needed */
};

/* Makes what a name stands for.  It returns NULL for nothing, which is not kept. */
typedef void *(*EntryReader)(TypeRegistry *registry, const char *name);

TypeRegistry *
type_registry_create(MemoryContext parent, Registry *functions, ValueClass behaviour)
{
	MemoryContext caller = MemoryContextSwitchTo(
		AllocSetContextCreate(parent, "pgbatis types", ALLOCSET_DEFAULT_SIZES));
	TypeRegistry *registry = palloc(sizeof(TypeRegistry));

	*registry = (TypeRegistry){CurrentMemoryContext, store_types(), functions, behaviour};

	/* Reading an entry is held to pgbatis.max_memory, which the sources are not to count for. */
	registry->memory = AllocSetContextCreate(parent, "pgbatis classes", ALLOCSET_DEFAULT_SIZES);
	for (Section section = 0; section < SECTIONS; section++)
		registry->known[section] = table_new(CurrentMemoryContext);
	MemoryContextSwitchTo(caller);
	return registry;
}

Registry *
type_registry_functions(const TypeRegistry *registry)
{
	return registry->functions;
}

static bool
find_entry(const TypeRegistry *registry, Section section, const char *name, Entry *entry)
{
	ListCell *cell;

	foreach(cell, registry->descriptions)
	{
		*entry = (Entry){lfirst(cell), section, name};
		if (description_find(entry))
			return true;
	}
	return false;
}

static void *
look_up(TypeRegistry *registry, Section section, const char *name, EntryReader read)
{
	void *found = table_get_name(registry->known[section], name);
	MemoryContext caller;

	if (found != NULL)
		return found;
	caller = MemoryContextSwitchTo(registry->memory);
	name = pstrdup(name);
	found = read(registry, name);
	if (found != NULL)
		table_put_name(registry->known[section], name, found);
	else
		pfree(unconstify(char *, name));
	MemoryContextSwitchTo(caller);
	return found;
}

/* Classes */

/* The class between the brackets of a generic type at this position, or else Object. */
static const JavaClass *
type_argument(TypeRegistry *registry, const char *type, int position)
{
	const char *start = NULL;
	int depth = 0;

	for (const char *c = type; *c != '\0'; c++)
	{
		if (depth == 1 && (*c == ',' || *c == '>') && position-- == 0 && start != NULL)
			return type_registry_class(registry, pnstrdup(start, c - start));
		depth += (*c == '<') - (*c == '>');
		if (depth == 1 && (*c == '<' || *c == ','))
			start = c + 1;
	}
	return type_registry_class(registry, "java.lang.Object");
}

/* What the name alone says. */
static void
classify(TypeRegistry *registry, JavaClass *java_class)
{
	const char *name = java_class->name;
	const char *raw = pnstrdup(name, strcspn(name, "<"));

	java_class->type = javatype_of_jdk(name);
	if (java_class->type == JAVA_ARRAY)
	{
		java_class->kind = CLASS_ARRAY;
		java_class->element =
			type_registry_class(registry, pnstrdup(name, Max((int) strlen(name) - 2, 0)));
	}
	else if (java_class->type == JAVA_COLLECTION)
	{
		java_class->kind = strstr(raw, "Set") ? CLASS_SET : CLASS_LIST;
		java_class->element = type_argument(registry, name, 0);
	}
	else if (java_class->type == JAVA_MAP)
	{
		java_class->kind = CLASS_MAP;
		java_class->key = type_argument(registry, name, 0);
		java_class->element = type_argument(registry, name, 1);
	}
	else if (java_class->type != JAVA_BEAN &&
			 (java_class->type != JAVA_NATIVE || OidIsValid(javatype_class_sql_type(raw))))
	{
		java_class->kind = CLASS_SCALAR;
		java_class->is_primitive = strpbrk(name, ".[") == NULL;
		java_class->declared.type = javatype_class_sql_type(raw);
		java_class->declared.is_util_date = strcmp(name, "java.util.Date") == 0;
	}
}

static void *
read_class(TypeRegistry *registry, const char *name)
{
	JavaClass *java_class = palloc(sizeof(JavaClass));
	Entry entry;

	check_stack_depth();
	*java_class = (JavaClass){registry->behaviour, registry, name};

	/* No description can have such a name, and each [] or <> in it would make another class. */
	if (strlen(name) > MAX_NAME_BYTES)
		return java_class;
	classify(registry, java_class);
	if (find_entry(registry, SECTION_CLASSES, name, &entry))
		description_class(&entry, java_class);
	return java_class;
}

const JavaClass *
type_registry_class(TypeRegistry *registry, const char *name)
{
	return look_up(registry, SECTION_CLASSES, name, read_class);
}

/* The other sections */

static void *
read_alias(TypeRegistry *registry, const char *alias)
{
	Entry entry;

	if (!find_entry(registry, SECTION_ALIASES, alias, &entry))
		return NULL;
	return unconstify(char *, description_alias(&entry));
}

const char *
type_registry_alias(TypeRegistry *registry, const char *alias)
{
	return look_up(registry, SECTION_ALIASES, alias, read_alias);
}

typedef struct PackageScan
{
	List *packages;
	Table *aliases;
} PackageScan;

/* MyBatis looks in the packages below too, and skips member classes. */
static void
add_package_alias(const Entry *entry, void *arg)
{
	const PackageScan *scan = arg;
	const char *simple = words_last_part(entry->name);
	ListCell *cell;

	foreach(cell, strpbrk(entry->name, "$<[") ? NIL : scan->packages)
	{
		Size length = strlen(lfirst(cell));

		if (strncmp(entry->name, lfirst(cell), length) == 0 && entry->name[length] == '.')
		{
			void **names =
				table_enter(scan->aliases, asc_tolower(simple, strlen(simple)), strlen(simple));

			if (*names == NULL || strcmp(linitial((List *) *names), entry->name) != 0)
				*names = lappend(*names, unconstify(char *, entry->name));
			return;
		}
	}
}

const char *
type_registry_package_alias(TypeRegistry *registry, List *packages, const char *alias)
{
	List *names;

	if (registry->package_aliases == NULL)
	{
		MemoryContext caller = MemoryContextSwitchTo(registry->memory);
		PackageScan scan = {packages, table_new(CurrentMemoryContext)};
		ListCell *cell;

		foreach(cell, registry->descriptions)
			description_scan(lfirst(cell), SECTION_CLASSES, add_package_alias, &scan);
		registry->package_aliases = scan.aliases;
		MemoryContextSwitchTo(caller);
	}
	names = table_get_name(registry->package_aliases, alias);
	if (list_length(names) > 1)
		ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_ALIAS),
				errmsg("type alias \"%s\" can mean %s or %s", words_excerpt(alias),
					   (char *) linitial(names), (char *) lsecond(names)),
				errhint("Write the full name, or declare the alias."));
	return names ? linitial(names) : NULL;
}

static void *
read_signature(TypeRegistry *registry, const char *id)
{
	MethodSignature *signature;
	Entry entry;

	if (!find_entry(registry, SECTION_STATEMENTS, id, &entry))
		return NULL;
	signature = description_signature(&entry);
	if (signature->arguments != NULL)
	{
		signature->arguments->base = registry->behaviour;
		signature->arguments->registry = registry;
	}
	return signature;
}

const MethodSignature *
type_registry_signature(TypeRegistry *registry, const char *id)
{
	return look_up(registry, SECTION_STATEMENTS, id, read_signature);
}

static void *
read_handler(TypeRegistry *registry, const char *handler)
{
	Entry entry;

	return find_entry(registry, SECTION_HANDLERS, handler, &entry) ? description_handler(&entry)
																   : NULL;
}

bool
type_registry_has_handler(TypeRegistry *registry, const char *handler)
{
	return look_up(registry, SECTION_HANDLERS, handler, read_handler) != NULL;
}

const Storage *
type_registry_storage(TypeRegistry *registry, const char *handler, const char *type)
{
	List *storages = look_up(registry, SECTION_HANDLERS, handler, read_handler);
	ListCell *cell;

	if (type == NULL)
		return list_length(storages) == 1 ? linitial(storages) : NULL;
	foreach(cell, storages)
		if (strcmp(((Storage *) lfirst(cell))->java_type, type) == 0)
			return lfirst(cell);
	return NULL;
}
