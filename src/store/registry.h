/*
 * registry.h
 *	  The SQL functions that stand in for Java statics and type handlers.
 */
#ifndef PGBATIS_REGISTRY_H
#define PGBATIS_REGISTRY_H

#include "mapper/model.h"
#include "store/tables.h"

/* A Library's view of the registrations, read when first asked for one. */
typedef struct Registry Registry;

extern Registry *registry_create(MemoryContext memory);
extern Registry *library_registry(const Library *library);

/* Returns NULL if none is registered.  A field has no arguments. */
extern Routine *registry_static(Registry *registry, const char *class_name, const char *member,
								int nargs);

/*
 * What typeHandler="name" means.  For one of MyBatis' own, sets *type and returns NULL.  The
 * result is in the current memory context.
 */
extern const TypeHandler *registry_handler(Library *library, const char *name, JavaType *type);

/*
 * Raises an error if a value of "type" needs a handler that is not registered.  For types with a
 * JSON form of their own, that form stands in for the handler.
 */
extern void registry_require_handler(const TypeHandler *handler, Oid type);
extern bool registry_type_is_native(Oid type);

/* Functions are given by name, with argument types if that is ambiguous, and may be NULL. */
extern void registry_add_static(const char *name, const char *function);
extern void registry_add_handler(const char *class_name, const char *to_sql, const char *from_sql);
extern void registry_remove(RegistrationKind kind, const char *name);

#endif
