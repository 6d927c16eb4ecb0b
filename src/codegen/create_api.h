/*
 * create_api.h
 *	  create_api and update_api: keep a typed function in a schema for each statement that can have
 *	  one.
 *
 * Both return the functions' OIDs in the order of their statements, in the current memory context.
 */
#ifndef PGBATIS_CREATE_API_H
#define PGBATIS_CREATE_API_H

#include "mapper/library.h"

typedef enum ApiResults
{
	RESULTS_AS_BEFORE,
	RESULTS_JSONB,
	RESULTS_COMPOSITE
} ApiResults;

extern List *api_create(Library *library, const char *namespace, const char *schema,
						ApiResults results);

/* For those namespaces, and for all that create_api has put in the schema. */
extern List *api_update(Library *library, List *namespaces, const char *schema, ApiResults results);

#endif
