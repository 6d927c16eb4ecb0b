/*
 * translate.h
 *	  Translates a java.util.regex pattern into one of PostgreSQL's regular expressions.
 *
 * What has no translation is an error.  Results are in the current memory context.
 */
#ifndef PGBATIS_TRANSLATE_H
#define PGBATIS_TRANSLATE_H

#include "nodes/pg_list.h"

#include "value/utf16.h"

typedef struct RegexTranslation
{
	char *pattern;	   /* an advanced regular expression, in ASCII */
	List *group_names; /* of each capturing group, or "" */

	/* The first group in a lookaround, or 0.  The server does not number those. */
	int first_hidden_group;

	/*
	 * Java takes the first match that it comes to and the server the longest or shortest.  This
	 * says why they might differ, or is NULL.  Whether there is a match is never in doubt.
	 */
	const char *doubt;
} RegexTranslation;

/* "search" is true if it matters where a match ends, and false to match a whole string. */
extern RegexTranslation regex_translate(Utf16 pattern, bool search);

/* Raises an error unless the group exists and has the same number for the server. */
extern void regex_check_group(const RegexTranslation *translation, int group);

/* The number of a named group, or -1. */
extern int regex_find_group(const RegexTranslation *translation, const char *name);

#endif
