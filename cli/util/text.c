/*
 * text.c
 *	  Small operations on strings.  The command runs in the C locale, so letters are ASCII's.
 */
#include "postgres_fe.h"

#include <ctype.h>
#include <regex.h>

#include "util/map.h"
#include "util/message.h"
#include "util/text.h"

const char *
text_after(const char *text, const char *prefix)
{
	size_t length = strlen(prefix);

	return strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

bool
text_ends_with(const char *text, const char *suffix)
{
	size_t length = strlen(text);

	return length >= strlen(suffix) && pg_strcasecmp(text + length - strlen(suffix), suffix) == 0;
}

char *
text_trim(const char *text)
{
	size_t length;

	while (isspace((unsigned char) *text))
		text++;
	for (length = strlen(text); length > 0 && isspace((unsigned char) text[length - 1]);)
		length--;
	return pnstrdup(text, length);
}

Vector
text_split(const char *text, const char *separators)
{
	Vector parts = {0};

	while (*(text += strspn(text, separators)) != '\0')
	{
		size_t length = strcspn(text, separators);

		vector_add(&parts, pnstrdup(text, length));
		text += length;
	}
	return parts;
}

void
text_add_list(Vector *items, const char *list)
{
	Vector parts = text_split(list, ",");
	const char *part;

	foreach(part, &parts)
		if (*(part = text_trim(part)) != '\0')
			vector_add(items, part);
}

bool
text_matches(const char *text, const char *expression)
{
	static Map compiled;
	regex_t *regex = map_get(&compiled, expression);

	if (regex == NULL)
	{
		regex = pg_malloc(sizeof(regex_t));
		if (regcomp(regex, expression, REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0)
			die("cannot compile the regular expression \"%s\"", expression);
		map_put(&compiled, expression, regex);
	}
	return regexec(regex, text, 0, NULL, 0) == 0;
}

char *
text_count(int count, const char *noun)
{
	return psprintf("%d %s%s", count, noun, count == 1 ? "" : "s");
}
