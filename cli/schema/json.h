#ifndef PGBATIS_CLI_JSON_H
#define PGBATIS_CLI_JSON_H

#include "lib/stringinfo.h"

#include "util/vector.h"

typedef enum JsonKind
{
	JSON_STRING,
	JSON_LITERAL, /* a number, true, false or null */
	JSON_ARRAY,
	JSON_OBJECT
} JsonKind;

/* Strings and keys are without their quotes, but keep their escapes. */
typedef struct Json
{
	JsonKind kind;
	const char *text;
	Vector keys;
	Vector values;
} Json;

/* For JSON that the server has written.  Dies if it is none. */
extern Json *json_parse(const char *text);

extern Json *json_new(JsonKind kind, const char *text);

/* NULL if it is no object, or has no such key. */
extern Json *json_get(const Json *object, const char *key);

/* Adds a key that the object lacks. */
extern void json_add(Json *object, const char *key, const Json *value);

/* With line breaks, and two spaces for each level. */
extern void json_write(StringInfo out, const Json *json, int level);

#endif
