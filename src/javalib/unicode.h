/*
 * unicode.h
 *	  Case and classes of characters, whatever the database's locale.
 *
 * Beyond ASCII these need the C library to have a UTF-8 locale, and raise an error without one.
 */
#ifndef PGBATIS_UNICODE_H
#define PGBATIS_UNICODE_H

#include "value/utf16.h"

/* As in Character: one code point for one. */
extern pg_wchar unicode_upper(pg_wchar code_point);
extern pg_wchar unicode_lower(pg_wchar code_point);

/* As in String, where the length may change. */
extern Utf16 unicode_upper_text(Utf16 text);
extern Utf16 unicode_lower_text(Utf16 text);
extern int unicode_compare_ignoring_case(Utf16 a, Utf16 b);

/* Character.isWhitespace, which leaves out the no-break spaces. */
extern bool unicode_is_whitespace(pg_wchar code_point);

#endif
