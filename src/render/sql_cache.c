/*
 * sql_cache.c
 *	  Remembers the commands that were built from marked SQL.
 *
 * Only the plain case is kept: one command, in which the nth marker is a placeholder that became
 *$n. Its SQL then follows from its text alone.
 */
#include "postgres.h"

#include "parser/parser.h"

#include "mapper/library.h"
#include "render/sql_cache.h"

#define SQL_CACHE_ENTRIES 8
#define LONGEST_CACHED_SQL 4096

/* One allocation: the command's arguments follow it, then the SQL, then the marked SQL's text. */
typedef struct SqlCacheEntry
{
	SqlCommand command;
	const char *text;
	int length;
	bool standard_strings;
	Argument arguments[FLEXIBLE_ARRAY_MEMBER];
} SqlCacheEntry;

typedef struct SqlCache
{
	SqlCacheEntry *entries[SQL_CACHE_ENTRIES];
	int oldest;
} SqlCache;

static bool
has_only_sound_placeholders(const MarkedSql *marked)
{
	for (int i = 0; i < marked->nmarkers; i++)
		if (marked->markers[i].placeholder == NULL || marked->markers[i].placeholder->fault != NULL)
			return false;
	return true;
}

static const SqlCacheEntry *
find_entry(const SqlCache *cache, const MarkedSql *marked)
{
	for (int i = 0; cache != NULL && i < SQL_CACHE_ENTRIES; i++)
	{
		const SqlCacheEntry *known = cache->entries[i];

		if (known != NULL && known->length == marked->text.len &&
			known->command.narguments == marked->nmarkers &&
			known->standard_strings == standard_conforming_strings &&
			memcmp(known->text, marked->text.data, known->length) == 0)
			return known;
	}
	return NULL;
}

bool
sql_cache_find(const Statement *statement, const MarkedSql *marked, Rendering *rendering)
{
	const SqlCacheEntry *known = find_entry(statement->sql_cache, marked);
	SqlCommand *command;

	if (known == NULL || !has_only_sound_placeholders(marked))
		return false;

	command = palloc(sizeof(SqlCommand));
	*command = known->command;
	command->sql = memcpy(palloc(command->length + 1), command->sql, command->length + 1);
	command->arguments = palloc(marked->nmarkers * sizeof(Argument));
	for (int i = 0; i < marked->nmarkers; i++)
		command->arguments[i] = (Argument){marked->markers[i].placeholder, marked->markers[i].value,
										   known->arguments[i].offset, known->arguments[i].length};
	*rendering = (Rendering){1, command};
	return true;
}

static bool
markers_are_in_order(const MarkedSql *marked)
{
	const char *end = marked->text.data + marked->text.len;
	const char *at = marked->text.data;

	for (int i = 0; i < marked->nmarkers; i++, at += MARKER_SIZE)
		if ((at = memchr(at, '\0', end - at)) == NULL ||
			marker_read(marked, at) != &marked->markers[i])
			return false;
	return true;
}

void
sql_cache_add(Statement *statement, const MarkedSql *marked, Rendering rendering)
{
	MemoryContext memory = library_memory(statement->library);
	const SqlCommand *command = rendering.commands;
	Size arguments_size = marked->nmarkers * sizeof(Argument);
	SqlCache *cache;
	SqlCacheEntry *known;
	char *bytes;

	if (marked->text.len > LONGEST_CACHED_SQL || rendering.ncommands != 1 ||
		command->narguments != marked->nmarkers || !has_only_sound_placeholders(marked) ||
		!markers_are_in_order(marked))
		return;

	if (statement->sql_cache == NULL)
		statement->sql_cache = MemoryContextAllocZero(memory, sizeof(SqlCache));
	known = MemoryContextAlloc(memory, sizeof(SqlCacheEntry) + arguments_size + command->length +
										   1 + marked->text.len);
	bytes = (char *) memcpy(known->arguments, command->arguments, arguments_size) + arguments_size;
	known->command = *command;
	known->command.sql = memcpy(bytes, command->sql, command->length + 1);
	known->text = memcpy(bytes + command->length + 1, marked->text.data, marked->text.len);
	known->length = marked->text.len;
	known->standard_strings = standard_conforming_strings;

	cache = statement->sql_cache;
	if (cache->entries[cache->oldest] != NULL)
		pfree(cache->entries[cache->oldest]);
	cache->entries[cache->oldest] = known;
	cache->oldest = (cache->oldest + 1) % SQL_CACHE_ENTRIES;
}
