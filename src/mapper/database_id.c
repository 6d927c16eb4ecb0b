/*
 * database_id.c
 *	  Makes _databaseId the name that a mapper itself uses for PostgreSQL.
 *
 * Without a <databaseIdProvider>, elements for "postgresql", "postgres" and "pg" are all chosen.
 * A test such as _databaseId == 'postgres' must then take the same side, but can be true for one
 * of those names only.  So each statement gets the name that the elements around it were chosen
 * by, unless its tests know PostgreSQL only by another.
 */
#include "postgres.h"

#include "mapper/database_id.h"
#include "util/words.h"

void
database_id_note_attribute(DatabaseNames *names, const Config *config, const char *value)
{
	ListCell *cell;

	if (config->database_id_given || value == NULL || strstr(value, "_databaseId") == NULL)
		return;
	foreach(cell, words_split(value, "'\""))
		if (config_database_rank(config, lfirst(cell)) > 0)
			names->tested = lappend(names->tested, lfirst(cell));
}

static bool
is_tested(const DatabaseNames *names, const char *name)
{
	ListCell *cell;

	foreach(cell, names->tested)
		if (strcmp(lfirst(cell), name) == 0)
			return true;
	return false;
}

static const char *
choose_name(const DatabaseNames *names, const char *standard)
{
	if (names->declared != NULL && (names->tested == NIL || is_tested(names, names->declared)))
		return names->declared;
	return names->tested == NIL || is_tested(names, standard) ? standard : linitial(names->tested);
}

void
database_id_settle(const DatabaseNames *names, Statement *statement)
{
	const char *name;
	Config *own;

	if (statement->config->database_id_given)
		return;
	name = choose_name(names, statement->config->database_id);
	if (strcmp(name, statement->config->database_id) == 0)
		return;
	own = palloc(sizeof(Config));
	*own = *statement->config;
	own->database_id = name;
	statement->config = own;
}
