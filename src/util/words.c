/*
 * words.c
 *	  Small operations on names and lists of names.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/varlena.h"

#include "util/words.h"

/* A suggestion is at most this many edits away. */
#define MAX_SPELLING_DISTANCE 3

#define MAX_QUOTED_BYTES 200

bool
words_blank(const char *text, int length)
{
	for (int i = 0; i < length; i++)
		if (!words_is_space(text[i]))
			return false;
	return true;
}

char *
words_trim(const char *text, int length)
{
	while (length > 0 && words_is_space(text[length - 1]))
		length--;
	for (; length > 0 && words_is_space(*text); length--)
		text++;
	return pnstrdup(text, length);
}

List *
words_split(const char *text, const char *separators)
{
	List *parts = NIL;

	while (text != NULL && *text != '\0')
	{
		int length = (int) strcspn(text, separators);

		if (!words_blank(text, length))
			parts = lappend(parts, words_trim(text, length));
		text += length + (text[length] != '\0');
	}
	return parts;
}

const char *
words_excerpt(const char *text)
{
	int shown = words_clip(text, MAX_QUOTED_BYTES);

	return text[shown] != '\0' ? psprintf("%.*s...", shown, text) : text;
}

bool
words_contain(const char *words, const char *word)
{
	Size wanted = strlen(word);

	while (*words != '\0')
	{
		Size length = strcspn(words, " ");

		if (length == wanted && memcmp(words, word, length) == 0)
			return true;
		words += length + (words[length] != '\0');
	}
	return false;
}

const char *
words_last_part(const char *name)
{
	const char *dot = strrchr(name, '.');

	return dot ? dot + 1 : name;
}

bool
words_alike(const char *a, const char *b)
{
	for (;; a++, b++)
	{
		a += strspn(a, "_");
		b += strspn(b, "_");
		if (pg_ascii_tolower(*a) != pg_ascii_tolower(*b))
			return false;
		if (*a == '\0')
			return true;
	}
}

void *
words_find_named(List *items, Size name_offset, const char *name, bool or_alike)
{
	void *alike = NULL;
	ListCell *cell;

	foreach(cell, items)
	{
		const char *candidate = *(const char **) ((char *) lfirst(cell) + name_offset);

		if (strcmp(candidate, name) == 0)
			return lfirst(cell);
		if (or_alike && alike == NULL && words_alike(candidate, name))
			alike = lfirst(cell);
	}
	return alike;
}

const char *
words_closest(const char *wanted, List *candidates)
{
	const char *best = NULL;
	int length = (int) strlen(wanted);
	int best_distance = Min(MAX_SPELLING_DISTANCE, length / 2) + 1;
	ListCell *cell;

	foreach(cell, candidates)
	{
		const char *candidate = lfirst(cell);
		int distance;

		CHECK_FOR_INTERRUPTS();
		if (words_alike(wanted, candidate))
			return candidate;
		distance = varstr_levenshtein_less_equal(wanted, length, candidate, (int) strlen(candidate),
												 1, 1, 1, best_distance, true);
		if (distance < best_distance)
		{
			best = candidate;
			best_distance = distance;
		}
	}
	return best;
}

int
words_char_length(const char *text)
{
	int encoding = GetDatabaseEncoding() == PG_SQL_ASCII ? PG_UTF8 : GetDatabaseEncoding();
	int length =
		pg_encoding_verifymbchar(encoding, text, (int) strnlen(text, MAX_MULTIBYTE_CHAR_LEN));

	return Max(length, 1);
}

int
words_clip(const char *text, int limit)
{
	int length = 0;

	while (text[length] != '\0' && length + words_char_length(text + length) <= limit)
		length += words_char_length(text + length);
	return length;
}

/* After a mismatch, the last star takes one more character. */
bool
words_match_pattern(const char *pattern, const char *id)
{
	const char *after_star = NULL;
	const char *star_end = NULL;

	while (*id != '\0')
	{
		if (*pattern == '*')
		{
			after_star = ++pattern;
			star_end = id;
		}
		else if (*pattern == *id)
		{
			pattern++;
			id++;
		}
		else if (after_star == NULL)
			return false;
		else
		{
			CHECK_FOR_INTERRUPTS();
			pattern = after_star;
			id = star_end += words_char_length(star_end);
		}
	}
	return pattern[strspn(pattern, "*")] == '\0';
}
