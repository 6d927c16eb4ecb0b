#ifndef PGBATIS_CLI_DEFINITIONS_H
#define PGBATIS_CLI_DEFINITIONS_H

#include "schema/json.h"
#include "util/map.h"

/* The prefixes that set apart the types of one statement. */
typedef struct Owner
{
	const char *namespace; /* "Blog" */
	const char *statement; /* "BlogFindById" */
} Owner;

/* The "$defs" of the whole document.  All zeroes is empty. */
typedef struct Definitions
{
	Vector types;
	Map by_content;
	Map by_title;
	Map names; /* that are taken */
} Definitions;

/* Takes this name, or if it is taken, the name with the lowest free number. */
extern const char *definitions_take_name(Definitions *definitions, const char *name);

/* Takes over the "$defs" of a self-contained schema. */
extern void definitions_collect(Definitions *definitions, Json *schema, const Owner *owner);

/* Adds what is left of such a schema under a name that has been taken, and returns a "$ref". */
extern Json *definitions_add_root(Definitions *definitions, const Json *schema, const char *name);

/* Names the types, makes each "$ref" of the collected schemas point to them, and returns them. */
extern Json *definitions_finish(Definitions *definitions);

#endif
