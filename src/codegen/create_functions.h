/*
 * create_functions.h
 *	  create_functions: keeps one SQL function in a schema for each statement of a namespace.
 */
#ifndef PGBATIS_CREATE_FUNCTIONS_H
#define PGBATIS_CREATE_FUNCTIONS_H

#include "mapper/library.h"

/* Returns the functions' OIDs in the order of their statements, in the current memory context. */
extern List *functions_create(Library *library, const char *namespace, const char *schema);

#endif
