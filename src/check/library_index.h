/*
 * library_index.h
 *	  What the statements of all namespaces are and do, for checks that look beyond their own.
 *
 * Each part is gathered when it is first asked for, in the memory that the index was created in.
 * What does not compile is left out.
 */
#ifndef PGBATIS_LIBRARY_INDEX_H
#define PGBATIS_LIBRARY_INDEX_H

#include "mapper/library.h"

typedef struct LibraryIndex LibraryIndex;

extern LibraryIndex *library_index_create(Library *library);

/* Compiles all Statements, and returns them. */
extern List *library_index_statements(LibraryIndex *index);

/* A statement that creates the table which an error says does not exist, or NULL. */
extern const Statement *library_index_creator(LibraryIndex *index, const char *message);

/* The Declaration of the <resultMap> that a mapper in "namespace" means by the id, or NULL. */
extern const Declaration *library_index_result_map(LibraryIndex *index, const char *namespace,
												   const char *id);

#endif
