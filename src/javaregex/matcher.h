/*
 * matcher.h
 *	  Java's regular expressions, run by the server's engine.
 *
 * What has no translation is an error.  Results are in the current memory context.
 */
#ifndef PGBATIS_MATCHER_H
#define PGBATIS_MATCHER_H

#include "value/utf16.h"

/* String.matches, split and replaceAll or replaceFirst. */
extern bool regex_matches(Utf16 text, Utf16 pattern);
extern Value *regex_split(Utf16 text, Utf16 pattern, int limit);
extern Value *regex_replace(Utf16 text, Utf16 pattern, Utf16 replacement, bool all);

#endif
