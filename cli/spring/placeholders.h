#ifndef PGBATIS_CLI_PLACEHOLDERS_H
#define PGBATIS_CLI_PLACEHOLDERS_H

#include "spring/environment.h"

typedef struct Resolved
{
	const char *text;  /* NULL if there is a doubt */
	const char *doubt; /* why the files do not tell the value.  It quotes no value. */
	bool has_secret;   /* a placeholder took the value of a secret key */
	int64 bytes;	   /* about the memory that it took */
} Resolved;

extern Resolved placeholders_resolve(const Environment *environment, const Property *property);

#endif
