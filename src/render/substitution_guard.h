/*
 * substitution_guard.h
 *	  Keeps what a caller passes through ${} from becoming more than values, names or a comparison.
 */
#ifndef PGBATIS_SUBSTITUTION_GUARD_H
#define PGBATIS_SUBSTITUTION_GUARD_H

#include "lib/stringinfo.h"

#include "render/sql_lexer.h"

/*
 * Appends "text" to the SQL that the lexer has followed, escaped if it lands in quotes, and
 * advances the lexer.  "following" is the author's text after it, up to a NUL.  What cannot be made
 * safe is an error.
 */
extern void guard_append(StringInfo sql, SqlLexer *lexer, const char *text, const char *following);

/* Whether the word is a name only in quotes. */
extern bool guard_is_reserved(const char *word);

/* Raises the error for a caller's text that cannot be substituted. */
extern void guard_refuse(const char *text, const char *detail);

#endif
