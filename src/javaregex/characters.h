/*
 * characters.h
 *	  The part of translating a pattern that deals with single characters and sets of them.
 */
#ifndef PGBATIS_CHARACTERS_H
#define PGBATIS_CHARACTERS_H

#include "lib/stringinfo.h"

#include "value/utf16.h"

typedef struct RegexReader
{
	Utf16 pattern;
	int position;
	StringInfoData out;
	bool ignore_case; /* of ASCII letters only, as in Java */
} RegexReader;

extern void regex_invalid(const char *reason) __attribute__((noreturn));
extern void regex_unsupported(const char *what) __attribute__((noreturn));

/* The next code unit, or -1 at the end. */
extern int regex_peek(const RegexReader *reader);

/* Moves past the text if it comes next. */
extern bool regex_accept(RegexReader *reader, const char *text);

/* The next code point; an error at the end. */
extern pg_wchar regex_next(RegexReader *reader);

/* Reads up to and past "close". */
extern char *regex_read_name(RegexReader *reader, const char *close);

/* After a backslash: reads an escape that stands for one character. */
extern pg_wchar regex_read_escaped(RegexReader *reader);

extern void regex_write_character(RegexReader *reader, pg_wchar character);

/* After a backslash: translates \d, \p{Alpha} and so on, if one comes next. */
extern bool regex_translate_named_set(RegexReader *reader);

/* After a "[". */
extern void regex_translate_brackets(RegexReader *reader);

#endif
