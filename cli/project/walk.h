#ifndef PGBATIS_CLI_WALK_H
#define PGBATIS_CLI_WALK_H

#include "util/vector.h"

typedef enum FileKind
{
	FILE_XML,
	FILE_TYPES,
	FILE_OPTIONS,
	FILE_SPRING,
	FILE_ARCHIVE,
	FILE_OTHER
} FileKind;

typedef struct FoundFile
{
	const char *path;  /* absolute */
	const char *given; /* the PATH that is this very file, or NULL */
	FileKind kind;	   /* by its name */
	bool included;	   /* by --include, or there is none */
} FoundFile;

/* The FoundFiles in each of the files and folders, in the order of their paths. */
extern Vector walk_paths(const Vector *paths, const Vector *includes, const Vector *excludes);

/* The paths of Spring Boot's files in the folders above a file or folder, within its project. */
extern Vector walk_spring_files_above(const char *given);

#endif
