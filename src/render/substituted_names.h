/*
 * substituted_names.h
 *	  Finds the names from callers that the server might take for functions.  Private to render/.
 */
#ifndef PGBATIS_SUBSTITUTED_NAMES_H
#define PGBATIS_SUBSTITUTED_NAMES_H

#include "render/sql_command.h"

/* The bytes of a command's SQL that a caller gave through ${}. */
typedef struct SubstitutedRange
{
	int start;
	int end;
	bool before_parenthesis; /* as in Marker */
} SubstitutedRange;

/*
 * Returns a list of SubstitutedName for the ranges, which are in order.  What is a call or a cast
 * whatever the catalog holds is an error.
 */
extern List *substituted_names_find(const char *sql, List *ranges);

#endif
