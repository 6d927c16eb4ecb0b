#ifndef PGBATIS_CLI_CATALOG_H
#define PGBATIS_CLI_CATALOG_H

#include "schema/json.h"

typedef struct Described
{
	const char *id;	   /* with JSON's escapes */
	Json *description; /* what pgbatis.describe() returns */
} Described;

/* One JSON Schema for the Described statements, which it changes.  They come sorted by id. */
extern Json *catalog_schema(const Vector *statements);

#endif
