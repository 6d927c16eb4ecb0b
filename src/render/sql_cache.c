/*
 * sql_cache.c
 *	  Remembers what drafts were assembled into.
 *
 * Only a plain draft is kept: one command, in which the nth hole is a placeholder that became $n.
 * Its SQL then follows from its text alone.
 */
#include "postgres.h"

#include "parser/parser.h"

#include "mapper/library.h"
#include "render/sql_cache.h"

#define RECENT_DRAFTS 8
#define LONGEST_RECENT_DRAFT 4096

/* One allocation: the command's arguments follow it, then the SQL, then the draft's text. */
typedef struct RecentDraft
{
	SqlCommand command;
	const char *text;
	int length;
	bool standard_strings;
	Argument arguments[FLEXIBLE_ARRAY_MEMBER];
} RecentDraft;

typedef struct SqlCache
{
	RecentDraft *drafts[RECENT_DRAFTS];
	int oldest;
} SqlCache;

static bool
has_only_sound_placeholders(const Draft *draft)
{
	for (int i = 0; i < draft->nholes; i++)
		if (draft->holes[i].placeholder == NULL || draft->holes[i].placeholder->fault != NULL)
			return false;
	return true;
}

static const RecentDraft *
find_draft(const SqlCache *recent, const Draft *draft)
{
	for (int i = 0; recent != NULL && i < RECENT_DRAFTS; i++)
	{
		const RecentDraft *known = recent->drafts[i];

		if (known != NULL && known->length == draft->text.len &&
			known->command.narguments == draft->nholes &&
			known->standard_strings == standard_conforming_strings &&
			memcmp(known->text, draft->text.data, known->length) == 0)
			return known;
	}
	return NULL;
}

bool
sql_cache_find(const Statement *statement, const Draft *draft, Rendering *rendering)
{
	const RecentDraft *known = find_draft(statement->sql_cache, draft);
	SqlCommand *command;

	if (known == NULL || !has_only_sound_placeholders(draft))
		return false;

	command = palloc(sizeof(SqlCommand));
	*command = known->command;
	command->sql = memcpy(palloc(command->length + 1), command->sql, command->length + 1);
	command->arguments = palloc(draft->nholes * sizeof(Argument));
	for (int i = 0; i < draft->nholes; i++)
		command->arguments[i] = (Argument){draft->holes[i].placeholder, draft->holes[i].value,
										   known->arguments[i].offset, known->arguments[i].length};
	*rendering = (Rendering){1, command};
	return true;
}

static bool
holes_are_in_order(const Draft *draft)
{
	const char *end = draft->text.data + draft->text.len;
	const char *at = draft->text.data;

	for (int i = 0; i < draft->nholes; i++, at += HOLE_SIZE)
		if ((at = memchr(at, '\0', end - at)) == NULL || hole_read(draft, at) != &draft->holes[i])
			return false;
	return true;
}

void
sql_cache_add(Statement *statement, const Draft *draft, Rendering rendering)
{
	MemoryContext memory = library_memory(statement->library);
	const SqlCommand *command = rendering.commands;
	Size arguments_size = draft->nholes * sizeof(Argument);
	SqlCache *recent;
	RecentDraft *known;
	char *bytes;

	if (draft->text.len > LONGEST_RECENT_DRAFT || rendering.ncommands != 1 ||
		command->narguments != draft->nholes || !has_only_sound_placeholders(draft) ||
		!holes_are_in_order(draft))
		return;

	if (statement->sql_cache == NULL)
		statement->sql_cache = MemoryContextAllocZero(memory, sizeof(SqlCache));
	known = MemoryContextAlloc(memory, sizeof(RecentDraft) + arguments_size + command->length + 1 +
										   draft->text.len);
	bytes = (char *) memcpy(known->arguments, command->arguments, arguments_size) + arguments_size;
	known->command = *command;
	known->command.sql = memcpy(bytes, command->sql, command->length + 1);
	known->text = memcpy(bytes + command->length + 1, draft->text.data, draft->text.len);
	known->length = draft->text.len;
	known->standard_strings = standard_conforming_strings;

	recent = statement->sql_cache;
	if (recent->drafts[recent->oldest] != NULL)
		pfree(recent->drafts[recent->oldest]);
	recent->drafts[recent->oldest] = known;
	recent->oldest = (recent->oldest + 1) % RECENT_DRAFTS;
}
