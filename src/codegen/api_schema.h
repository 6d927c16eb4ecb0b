/*
 * api_schema.h
 *	  The functions that a schema has, and the name that each statement's function should have.
 *
 * An ApiSchema is in the current memory context.
 */
#ifndef PGBATIS_API_SCHEMA_H
#define PGBATIS_API_SCHEMA_H

#include "check/library_index.h"
#include "codegen/stored_function.h"

/* A name that a statement would have, if callers did not know it from a statement that is gone. */
typedef struct WithheldName
{
	const char *name;
	const char *namespace; /* of that one */
} WithheldName;

typedef struct ApiSchema
{
	Oid oid;
	Library *library;
	LibraryIndex *index;
	List *functions;  /* all StoredFunctions */
	List *namespaces; /* that it is to serve, and those that it has generated functions for */
	Table *names;	  /* by the id of each of their statements */
	Table *by_name;	  /* Lists of StoredFunctions */
	Table *by_statement;
	Table *withheld; /* WithheldNames, by the id of the statement */
} ApiSchema;

extern ApiSchema *api_schema_read(Library *library, Oid oid, List *namespaces);

/* Keeps it current when a function is made or dropped. */
extern void api_schema_add(ApiSchema *schema, Oid function);
extern void api_schema_remove(ApiSchema *schema, const StoredFunction *function);

/* Whether a generator made the function for a statement that is gone. */
extern bool api_schema_is_orphan(const ApiSchema *schema, const StoredFunction *function);

/* The name for the function of a statement, unless that of another has it from an earlier run. */
extern const char *api_schema_name_for(const ApiSchema *schema, const char *id);

#endif
