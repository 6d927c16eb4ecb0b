/*
 * sql_name.c
 *	  Writes names in snake case, and shortens those that are too long for PostgreSQL.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "utils/pg_crc.h"

#include "codegen/sql_name.h"
#include "util/words.h"

#define HASH_DIGITS 8

static inline bool
is_upper(char c)
{
	return c >= 'A' && c <= 'Z';
}

static inline bool
is_lower(char c)
{
	return c >= 'a' && c <= 'z';
}

/* The "s" of BLOBs, or the "v4" of IPv4. */
static bool
ends_acronym(const char *text)
{
	return (text[0] == 's' && !is_lower(text[1])) ||
		   (text[0] == 'v' && text[1] >= '0' && text[1] <= '9');
}

/* A run of capitals is one word, but for its last if that begins the next. */
static char *
snake_case(const char *name, bool acronyms_have_endings)
{
	StringInfoData out;

	initStringInfo(&out);
	for (const char *at = name; *at != '\0'; at++)
	{
		if (at > name && is_upper(*at) && at[-1] != '_' && at[-1] != '-' &&
			(!is_upper(at[-1]) ||
			 (is_lower(at[1]) && !(acronyms_have_endings && ends_acronym(at + 1)))))
			appendStringInfoChar(&out, '_');
		appendStringInfoChar(&out, (char) (*at == '-' ? '_' : pg_ascii_tolower(*at)));
	}
	return out.data;
}

char *
sql_name_of(const char *name)
{
	return snake_case(name, true);
}

char *
sql_name_by_capitals(const char *name)
{
	return snake_case(name, false);
}

/* Unlike the server's hash functions, a CRC is the same on every platform. */
char *
sql_name_hashed(const char *name, const char *identity)
{
	pg_crc32 crc;

	INIT_TRADITIONAL_CRC32(crc);
	COMP_TRADITIONAL_CRC32(crc, identity, strlen(identity));
	FIN_TRADITIONAL_CRC32(crc);
	return psprintf("%.*s_%0*x", words_clip(name, NAMEDATALEN - 2 - HASH_DIGITS), name, HASH_DIGITS,
					crc);
}

char *
sql_name_fit(const char *name, const char *identity)
{
	return strlen(name) < NAMEDATALEN ? pstrdup(name) : sql_name_hashed(name, identity);
}
