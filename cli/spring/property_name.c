/*
 * property_name.c
 *	  Spring Boot's relaxed binding: which spellings of a key mean the same.
 *
 * An element in brackets is taken as it is.  We mark it by keeping its opening bracket.
 */
#include "postgres_fe.h"

#include <ctype.h>

#include "spring/property_name.h"

/* The length of an element that begins with a bracket, without the one that closes it. */
static size_t
bracketed_length(const char *element)
{
	size_t length = 0;

	for (int depth = 0; element[length] != '\0'; length++)
		if ((depth += (element[length] == '[') - (element[length] == ']')) == 0)
			break;
	return length;
}

Vector
property_name_split(const char *key)
{
	Vector elements = {0};

	while (*(key += strspn(key, ".]")) != '\0')
	{
		size_t length = *key == '[' ? bracketed_length(key) : strcspn(key, ".[");

		vector_add(&elements, pnstrdup(key, length));
		key += length;
	}
	return elements;
}

/* The text without what is neither an ASCII letter, a digit nor among "others". */
static char *
keep_only(const char *text, const char *others)
{
	char *kept = pg_strdup(text);
	char *end = kept;

	for (; *text != '\0'; text++)
		if (isalnum((unsigned char) *text) || strchr(others, *text) != NULL)
			*end++ = *text;
	*end = '\0';
	return kept;
}

char *
property_name_word(const char *text)
{
	char *word = keep_only(text, "");

	for (char *at = word; *at != '\0'; at++)
		*at = (char) pg_ascii_tolower(*at);
	return word;
}

static char *
original_form(const char *element)
{
	return keep_only(element + strspn(element, "-"), "-_");
}

static char *
join_elements(const Vector *elements, int first, char *(*convert)(const char *) )
{
	Vector parts = {0};

	for (int i = first; i < elements->count; i++)
	{
		const char *element = elements->items[i];

		vector_add(&parts, *element == '[' ? element + 1 : convert(element));
	}
	return vector_join(&parts, ".");
}

char *
property_name_uniform(const Vector *elements)
{
	return join_elements(elements, 0, property_name_word);
}

char *
property_name_map_key(const Vector *elements, int first)
{
	return join_elements(elements, first, original_form);
}
