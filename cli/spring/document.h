#ifndef PGBATIS_CLI_DOCUMENT_H
#define PGBATIS_CLI_DOCUMENT_H

#include "util/map.h"
#include "util/vector.h"

/* A key and its value.  The keys of nested YAML are joined by dots, as Spring joins them. */
typedef struct Property
{
	const char *key;
	const char *value;
	const char *path; /* of its file */
	int line;
	const char *doubt; /* why the application may see another value, or NULL */
	Vector elements;   /* of the key */
	const char *name;  /* the key's uniform name */
} Property;

/* A file, or a part of one between lines of "---". */
typedef struct Document
{
	struct SpringFile *file;
	Vector properties;
	Map by_name;
	Vector conditions; /* profile expressions, all of which must hold */
} Document;

typedef struct SpringFile
{
	const char *path;
	Vector documents;
	int nproperties;
	const char *problem; /* why it cannot be read, or NULL.  It quotes nothing of the file. */
} SpringFile;

#define MAX_KEY_BYTES 1000

/* Sets the file's problem, unless it has one, and returns false. */
extern bool spring_file_refuse(SpringFile *file, int line, const char *problem);

/* These two return false after they have refused the file. */
extern bool spring_file_begin_document(SpringFile *file, int line);
extern bool spring_file_add(SpringFile *file, const char *key, const char *value, int line,
							const char *doubt);

/* The Properties of a list in any of its forms: "name" alone, or "name[0]", "name[1]" and so on. */
extern Vector document_list(const Document *document, const char *name);

/* "application.yml:3" */
extern char *property_place(const Property *property);

#endif
