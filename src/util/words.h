/*
 * words.h
 *	  Small operations on names and lists of names.  Results are in the current memory context.
 */
#ifndef PGBATIS_WORDS_H
#define PGBATIS_WORDS_H

#include "nodes/pg_list.h"

/* White space as Java's String.trim has it. */
static inline bool
words_is_space(char c)
{
	return c != '\0' && (unsigned char) c <= ' ';
}

extern bool words_blank(const char *text, int length);
extern char *words_trim(const char *text, int length);

/* The trimmed, non-empty parts between separators.  NULL gives NIL. */
extern List *words_split(const char *text, const char *separators);

/* The text, or its beginning and "...", to be quoted in a message. */
extern const char *words_excerpt(const char *text);

/* Whether "word" is one of the space-separated "words". */
extern bool words_contain(const char *words, const char *word);

/* What follows the last dot of a class name or a qualified id. */
extern const char *words_last_part(const char *name);

/* Equality that ignores ASCII case and underscores. */
extern bool words_alike(const char *a, const char *b);

/*
 * The item with exactly this name, or else, with "or_alike", the first whose name is like it, or
 * NULL.  The items are structs with a string at "name_offset".
 */
extern void *words_find_named(List *items, Size name_offset, const char *name, bool or_alike);

/* The candidate that "wanted" is most likely a misspelling of, or NULL. */
extern const char *words_closest(const char *wanted, List *candidates);

/* Whether the pattern, in which * is any text, fits all of the id. */
extern bool words_match_pattern(const char *pattern, const char *id);

/* The bytes of the first character.  A SQL_ASCII database is read as UTF-8 where it can be. */
extern int words_char_length(const char *text);

/* The bytes of as many whole characters as fit into "limit" bytes. */
extern int words_clip(const char *text, int limit);

#endif
