#ifndef PGBATIS_CLI_TEXT_H
#define PGBATIS_CLI_TEXT_H

#include "util/vector.h"

/* What follows the prefix, or NULL if the text does not begin with it. */
extern const char *text_after(const char *text, const char *prefix);

/* Ignores the case of ASCII letters. */
extern bool text_ends_with(const char *text, const char *suffix);

extern char *text_trim(const char *text);

/* The parts between any of the separators, without empty ones. */
extern Vector text_split(const char *text, const char *separators);

/* Adds the items of a list with commas, trimmed, without empty ones. */
extern void text_add_list(Vector *items, const char *list);

/* Is there a match of this extended regular expression?  Case is ignored. */
extern bool text_matches(const char *text, const char *expression);

/* "1 mapper", "2 mappers" */
extern char *text_count(int count, const char *noun);

#endif
