#ifndef PGBATIS_CLI_SOURCES_H
#define PGBATIS_CLI_SOURCES_H

#include "util/bytes.h"
#include "util/map.h"
#include "util/vector.h"

typedef struct SourceFile
{
	const char *path; /* absolute */
	const char *name; /* in its project */
	Bytes content;
	Vector copies; /* the paths of other files with the same bytes */
} SourceFile;

typedef struct Sources
{
	const char *root; /* that of --root, or NULL */
	Vector mappers;	  /* SourceFiles */
	Map mapper_named;
	Vector configs;		 /* all that were found */
	SourceFile *config;	 /* the one that was chosen, or NULL */
	SourceFile *types;	 /* or NULL */
	SourceFile *options; /* or NULL */
	Vector spring_files; /* FoundFiles */
	int other_xml_files;
} Sources;

/* Reads the FoundFiles.  Dies if one is unreadable, or two cannot be loaded together. */
extern Sources sources_read(const Vector *files, const char *root);

/* Chooses this file as the config, or for NULL the only one that was found. */
extern void sources_choose_config(Sources *sources, const char *path);

/* Dies if another mapper has that name. */
extern void sources_name_mapper(Sources *sources, SourceFile *mapper, const char *name);

#endif
