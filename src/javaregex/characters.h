/*
 * characters.h
 *	  The part of translating a pattern that deals with single characters and sets of them.
 */
#ifndef PGBATIS_CHARACTERS_H
#define PGBATIS_CHARACTERS_H

#include "lib/stringinfo.h"

#include "value/utf16.h"

typedef struct PatternScanner
{
	Utf16 pattern;
	int position;
	StringInfoData out;
	bool ignore_case; /* of ASCII letters only, as in Java */
} PatternScanner;

extern void regex_invalid(const char *reason) __attribute__((noreturn));
extern void regex_unsupported(const char *what) __attribute__((noreturn));

/* The next code unit, or -1 at the end. */
extern int regex_peek(const PatternScanner *scanner);

/* Moves past the text if it comes next. */
extern bool regex_accept(PatternScanner *scanner, const char *text);

/* The next code point; an error at the end. */
extern pg_wchar regex_next(PatternScanner *scanner);

/* Reads up to and past "close". */
extern char *regex_read_name(PatternScanner *scanner, const char *close);

/* After a backslash: reads an escape that stands for one character. */
extern pg_wchar regex_read_escaped(PatternScanner *scanner);

extern void regex_write_character(PatternScanner *scanner, pg_wchar character);

/* After a backslash: translates \d, \p{Alpha} and so on, if one comes next. */
extern bool regex_translate_named_set(PatternScanner *scanner);

/* After a "[". */
extern void regex_translate_brackets(PatternScanner *scanner);

#endif
