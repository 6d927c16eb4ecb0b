/*
 * builder.h
 *	  What the parts of the compiler share.  Private to this module.
 *
 * All of these run inside one of library.c's entry points, in a memory context that it deletes if
 * they fail.  So only a Declaration may point to what they make, until the entry point returns.
 */
#ifndef PGBATIS_BUILDER_H
#define PGBATIS_BUILDER_H

#include "mapper/library.h"

/* The file that is being compiled. */
typedef struct Builder
{
	Library *library;
	const Config *config;
	const MapperFile *file;
} Builder;

static inline Builder
builder_for(Library *library, const Declaration *declaration)
{
	return (Builder){library, library_config(library), declaration->file};
}

static inline Place
builder_place(const Builder *builder, const XmlNode *node)
{
	return (Place){builder->file->name, node->line};
}

static inline const char *
builder_attribute(const Builder *builder, const XmlNode *element, const char *name)
{
	return config_attribute(builder->config, element, name);
}

/* An attribute that is "true" or "false". */
static inline bool
builder_flag(const XmlNode *element, const char *name, bool otherwise)
{
	const char *value = xml_attribute(element, name);

	return value ? strcmp(value, "true") == 0 : otherwise;
}

/* load.c: returns false for an element that has no id */
extern bool declaration_kind(const XmlNode *element, DeclarationKind *kind);
extern const char *declaration_short_id(const char *namespace, const XmlNode *element);

/* library.c: NULL if the namespace has no such id */
extern Declaration *library_declaration(Library *library, DeclarationKind kind, const char *name,
										const char *id);

/* lookup.c: the one statement that has this id in whatever namespace, or else an error */
extern Declaration *library_statement_by_id(Library *library, const char *id);

/* lookup.c: follows a reference from "namespace"; returns NULL and sets *fault if it dangles */
extern Declaration *library_follow(Library *library, DeclarationKind kind, const char *namespace,
								   const char *reference, Place place, const Fault **fault);

/* library.c: records what is being compiled, before its content, so that cycles close */
extern void library_remember(Library *library, Declaration *declaration, void *compiled);

/* library.c: answers a cancel and enforces MAX_COMPILED_BYTES; for every loop that allocates */
extern void library_check_limits(const Library *library);

/* library.c: what an error while compiling is blamed on */
extern Whereabouts *library_whereabouts(Library *library);

/* library.c: the one CacheOptions of a namespace is kept here */
extern const CacheOptions **library_cache_slot(Library *library, const char *namespace);

/* statement.c */
extern Statement *statement_build(Library *library, Declaration *declaration);
extern void statement_finish(Statement *statement);

/* script.c: sets the statement's script from the content of its element */
extern void script_build(const Builder *builder, Statement *statement, const XmlNode *element);

/* resultmap.c */
extern const ResultMap *resultmap_follow(Library *library, const char *namespace,
										 const char *reference, Place place);
extern const ResultMap *resultmap_of_type(const Builder *builder, const XmlNode *element,
										  const char *id, JavaType otherwise);

/* cacheoptions.c: NULL if the file has no cache; sets *fault if it is unusable */
extern const CacheOptions *cacheoptions_of_file(const Builder *origin, const Fault **fault);

#endif
