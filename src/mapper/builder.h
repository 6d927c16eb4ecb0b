/*
 * builder.h
 *	  What the files that compile mapper XML share.  Private to this folder.
 *
 * They run in a memory context that compile_unit.c deletes if compiling fails.  So until it has
 * succeeded, only a Declaration may point to what they make.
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

/* namespace.c: returns false for an element that has no id */
extern bool declaration_kind(const XmlNode *element, DeclarationKind *kind);
extern const char *declaration_short_id(const char *namespace, const XmlNode *element);

/* namespace.c: NULL if the namespace has no such id */
extern Declaration *namespace_declaration(Library *library, DeclarationKind kind, const char *name,
										  const char *id);

/* lookup.c: the one statement that has this id in whatever namespace, or else an error */
extern Declaration *lookup_bare_id(Library *library, const char *id);

/* lookup.c: follows a reference from "namespace"; returns NULL and sets *fault if it dangles */
extern Declaration *lookup_reference(Library *library, DeclarationKind kind, const char *namespace,
									 const char *reference, Place place, const Fault **fault);

/* compile_unit.c: records what is being compiled, before its content, so that cycles close */
extern void compile_unit_remember(Library *library, Declaration *declaration, void *compiled);

/* compile_unit.c: answers a cancel and enforces MAX_COMPILED_BYTES; for every loop that allocates
 */
extern void compile_unit_check_limits(const Library *library);

/* compile_unit.c: what an error while compiling is blamed on */
extern Whereabouts *compile_unit_whereabouts(Library *library);

/* namespace.c: the one CacheOptions of a namespace is kept here */
extern const CacheOptions **namespace_cache_slot(Library *library, const char *namespace);

/* namespace.c: the best fitting databaseId among its declarations, or NULL if none has one */
extern const char *namespace_database_id(Library *library, const char *namespace);

/* statement_builder.c */
extern Statement *statement_build(Library *library, Declaration *declaration);
extern void statement_finish(Statement *statement);

/* script_builder.c: sets the statement's script from the content of its element */
extern void script_build(const Builder *builder, Statement *statement, const XmlNode *element);

/* resultmap_builder.c */
extern const ResultMap *resultmap_follow(Library *library, const char *namespace,
										 const char *reference, Place place);
extern const ResultMap *resultmap_of_type(const Builder *builder, const XmlNode *element,
										  const char *id);

/* cache_builder.c: sets the statement's cache, or else its cache_warning or fault, or nothing */
extern void cache_build(const Builder *origin, Statement *statement);

#endif
