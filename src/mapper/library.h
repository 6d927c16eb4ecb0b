/*
 * library.h
 *	  This connection's compiled mappers.
 *
 * A Library is one version of everything stored, compiled as it is first needed.  Any change to
 * the tables retires it whole and the next call starts a new one.  A retired Library lives on
 * while it is pinned, so a call keeps the mappers that it began with.
 */
#ifndef PGBATIS_LIBRARY_H
#define PGBATIS_LIBRARY_H

#include "mapper/model.h"

/* The current Library, pinned until "owner" is reset or deleted. */
extern Library *library_acquire(MemoryContext owner);

/* The same, for the statement "namespace.id" or "id".  Raises an error if there is none. */
extern Statement *library_acquire_statement(MemoryContext owner, const char *name);

extern void library_pin(Library *library, MemoryContext owner);
extern bool library_is_current(const Library *library);

/* False, and the Library is retired, if it has read files on both sides of a change. */
extern bool library_is_one_version(Library *library);

/* No two Libraries of a connection have the same. */
extern uint64 library_serial(const Library *library);

/* What is allocated here goes with the Library. */
extern MemoryContext library_memory(const Library *library);
extern const Config *library_config(const Library *library);

/*
 * What typeHandler="name" means.  For one of MyBatis' own, sets *type and returns NULL.  The
 * result is in the current memory context.
 */
extern const TypeHandler *library_type_handler(Library *library, const char *name, JavaType *type);

/* Raises an error if there is no such statement. */
extern Statement *library_statement(Library *library, const char *name);

/* For an id as a mapper in "namespace" writes it.  One that does not exist has a fault. */
extern const ResultMap *library_result_map(Library *library, const char *namespace, const char *id,
										   Place place);

typedef enum DeclarationKind
{
	DECLARATION_STATEMENT,
	DECLARATION_RESULT_MAP,
	DECLARATION_FRAGMENT,
	DECLARATION_PARAMETER_MAP,
	DECLARATION_KINDS
} DeclarationKind;

typedef struct MapperFile
{
	const char *name;
	const char *namespace;
	bool raw_substitution;
	const XmlNode *root;
} MapperFile;

/* A child of <mapper> that has an id and is meant for our database. */
typedef struct Declaration
{
	DeclarationKind kind;
	const char *id; /* with its namespace */
	Place place;
	const MapperFile *file;
	const XmlNode *element;
	bool included;	/* a fragment that a statement compiled so far has included */
	void *compiled; /* private to this module */
} Declaration;

/* The names of all namespaces, sorted, in the current memory context. */
extern List *library_namespaces(void);

/* In the order of their files and lines; NIL for an unknown namespace.  Compiles nothing. */
extern List *library_declarations(Library *library, const char *namespace);
extern List *library_files(Library *library, const char *namespace);

/* A fragment compiled by itself, as a statement without an id that cannot be run. */
extern Statement *library_fragment(Library *library, const Declaration *fragment);

#endif
