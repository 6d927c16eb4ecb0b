/*
 * utf16.h
 *	  Strings as Java sees them: UTF-16 code units, whatever the database's encoding.
 *
 * A SQL_ASCII database is read as UTF-8, and its other bytes pass through unchanged.  Everything
 * is allocated in the current memory context.
 */
#ifndef PGBATIS_UTF16_H
#define PGBATIS_UTF16_H

#include "mb/pg_wchar.h"

#include "value/value.h"

typedef struct Utf16
{
	uint16 *units;
	int length;
	int capacity;
} Utf16;

extern Utf16 utf16_decode(const char *data, int length);

/* The units of the value's string form. */
extern Utf16 utf16_of(Value *value);

/*
 * The units from "start" up to "end" as a string that is not authored.  Half a surrogate pair
 * becomes "?"; U+0000, or a character that the database's encoding lacks, is an error.
 */
extern Value *utf16_substring(Utf16 text, int start, int end);
extern Value *utf16_to_value(Utf16 text);

/* Whether those would succeed. */
extern bool utf16_is_storable(Utf16 text);

/* These start from a zeroed Utf16 or one that was decoded. */
extern void utf16_append(Utf16 *text, pg_wchar code_point);
extern void utf16_append_range(Utf16 *text, Utf16 source, int start, int end);

/* Returns the code point at *position, and moves past it. */
extern pg_wchar utf16_next(Utf16 text, int *position);

extern bool utf16_matches_at(Utf16 text, Utf16 part, int64 position);

/* String.indexOf and String.compareTo. */
extern int utf16_find(Utf16 text, Utf16 part, int from);
extern int utf16_compare(Utf16 a, Utf16 b);

#endif
