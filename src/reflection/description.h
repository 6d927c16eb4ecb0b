/*
 * description.h
 *	  Reads the entries of the JSON that load_types takes.
 *
 * An entry that is malformed is an error with its JSON path.  Results are in the current memory
 * context, and point into the description.
 */
#ifndef PGBATIS_DESCRIPTION_H
#define PGBATIS_DESCRIPTION_H

#include "reflection/java_class.h"
#include "store/extension_rows.h"

typedef enum Section
{
	SECTION_ALIASES,
	SECTION_CLASSES,
	SECTION_HANDLERS,
	SECTION_STATEMENTS,
	SECTIONS
} Section;

extern const char *const section_names[SECTIONS];

/* One member of a section. */
typedef struct Entry
{
	const StoredTypes *types;
	Section section;
	const char *name;
	JsonbValue content;
} Entry;

/* What the method of a mapper's interface says of its statement.  Each may be NULL. */
typedef struct MethodSignature
{
	JavaClass *arguments;
	const char *parameter; /* its only argument, if that has no @Param */
	const char *result;
} MethodSignature;

/* Sets the content from the other fields, without reading other entries.  False if it is absent. */
extern bool description_find(Entry *entry);

/* Shows each entry of a section to "visit", without reading it. */
extern void description_scan(const StoredTypes *types, Section section,
							 void (*visit)(const Entry *entry, void *arg), void *arg);

extern const char *description_alias(const Entry *entry);
extern MethodSignature *description_signature(const Entry *entry);

/* Adds to what the class's name says of it. */
extern void description_class(const Entry *entry, JavaClass *java_class);

/* A Storage for each Java type. */
extern List *description_handler(const Entry *entry);

/* Reads every entry, and shows each to "visit".  It keeps no memory. */
extern void description_validate(const StoredTypes *types,
								 void (*visit)(const Entry *entry, void *arg), void *arg);

#endif
