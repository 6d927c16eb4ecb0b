/*
 * load_types.c
 *	  Checks a description of types, by itself and against the others, and stores it.
 */
#include "postgres.h"

#include "reflection/description.h"
#include "reflection/json_cursor.h"
#include "reflection/load_types.h"
#include "store/privileges.h"
#include "util/words.h"

#define MAX_DESCRIPTION_MB 16
#define MAX_DESCRIPTIONS 100

/* What is warned of for each of the other descriptions. */
typedef struct Rival
{
	const StoredTypes *types;
	bool differs;
} Rival;

static void
compare_with_rivals(const Entry *entry, void *rivals)
{
	ListCell *cell;

	foreach(cell, (List *) rivals)
	{
		Rival *rival = lfirst(cell);
		Entry other = {rival->types, entry->section, entry->name};
		const char *name = entry->types->name;

		if (rival->differs || !description_find(&other) ||
			value_equals(value_from_jsonb_value(&other.content),
						 value_from_jsonb_value(unconstify(JsonbValue *, &entry->content))))
			continue;
		rival->differs = true;
		ereport(WARNING, errcode(ERRCODE_DUPLICATE_OBJECT),
				errmsg("types \"%s\" and \"%s\" disagree on \"%s\" in \"%s\"", name,
					   other.types->name, entry->name, section_names[entry->section]),
				errdetail("Wherever they disagree, \"%s\" counts, since that name comes first.",
						  strcmp(name, other.types->name) < 0 ? name : other.types->name));
	}
}

static List *
find_rivals(const char *name)
{
	List *rivals = NIL;
	ListCell *cell;

	foreach(cell, store_types())
	{
		Rival *rival = palloc0(sizeof(Rival));

		rival->types = lfirst(cell);
		if (strcmp(rival->types->name, name) != 0)
			rivals = lappend(rivals, rival);
	}
	return rivals;
}

static void
check_name(const char *name)
{
	if (*name == '\0' || strlen(name) > MAX_NAME_BYTES)
		ereport(ERROR, errcode(*name ? ERRCODE_NAME_TOO_LONG : ERRCODE_INVALID_NAME),
				errmsg("the name of types must have from 1 to %d bytes", MAX_NAME_BYTES));
}

void
load_types(const StoredTypes *types)
{
	List *rivals;

	privileges_require_load_config("load_types");
	check_name(types->name);
	if (VARSIZE(types->source) > MAX_DESCRIPTION_MB * 1024 * 1024)
		json_refuse(&(JsonCursor){NULL, types->name}, ERRCODE_PROGRAM_LIMIT_EXCEEDED,
					psprintf("A description can have at most %d MB as jsonb.", MAX_DESCRIPTION_MB));

	store_begin_change("pgbatis.load_types()");
	rivals = find_rivals(types->name);
	if (list_length(rivals) >= MAX_DESCRIPTIONS)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a database can have at most %d descriptions of types", MAX_DESCRIPTIONS),
				errhint("Remove one with pgbatis.drop_types."));
	description_validate(types, compare_with_rivals, rivals);
	store_put_types(types);
}

void
drop_types(const char *name)
{
	privileges_require_load_config("drop_types");
	store_begin_change("pgbatis.drop_types()");
	if (!store_delete_types(name))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("types \"%s\" do not exist", words_excerpt(name)),
				errhint("The table pgbatis.types lists their names."));
}
