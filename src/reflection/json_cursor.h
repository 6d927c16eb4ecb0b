/*
 * json_cursor.h
 *	  A value inside a description of types, which knows its JSON path.  Private to this folder.
 */
#ifndef PGBATIS_JSON_CURSOR_H
#define PGBATIS_JSON_CURSOR_H

#include "value/value.h"

#define MAX_NAME_BYTES 1000

typedef struct JsonCursor
{
	const struct JsonCursor *outer; /* NULL for the whole description */
	const char *key;				/* there its name; NULL for an item of an array */
	int index;
	Value *value; /* NULL if it is absent */
} JsonCursor;

extern void json_refuse(const JsonCursor *at, int sqlstate, const char *problem)
	__attribute__((noreturn));
extern void json_require(const JsonCursor *at, bool condition, const char *problem);

/* The number of members of an object, or of items of an array; 0 if it is absent. */
extern int json_count(const JsonCursor *at, ValueKind kind);
extern int json_count_at_most(const JsonCursor *at, ValueKind kind, int limit);
extern JsonCursor json_child(const JsonCursor *at, int position);
extern JsonCursor json_member(const JsonCursor *at, const char *key);

/* Refuses all but an object whose keys are among the space-separated "keys". */
extern void json_require_keys(const JsonCursor *at, const char *keys);
extern void json_require_scalar(const JsonCursor *at);

/* Refuses a name that is empty or too long. */
extern const char *json_check_name(const JsonCursor *at, const char *name);

/* A string that is a name; NULL if it is absent. */
extern const char *json_name(const JsonCursor *at);
extern const char *json_type(const JsonCursor *at); /* the same for the name of a type */
extern bool json_flag(const JsonCursor *at, bool otherwise);

#endif
