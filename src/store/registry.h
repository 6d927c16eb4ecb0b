/*
 * registry.h
 *	  The SQL functions that stand in for Java statics and type handlers.
 */
#ifndef PGBATIS_REGISTRY_H
#define PGBATIS_REGISTRY_H

#include "store/extension_rows.h"
#include "store/routine.h"

/* A typeHandler that is not one of MyBatis' own. */
typedef struct TypeHandler
{
	const char *class_name;
	bool registered;
	Routine *to_sql; /* NULL passes the value through */
	Routine *from_sql;
	bool is_json; /* one of MyBatis-Plus' JSON handlers, which is not registered */
} TypeHandler;

/* A copy of the registrations, which is read when it is first asked for one. */
typedef struct Registry Registry;

extern Registry *registry_create(MemoryContext memory);

/* Returns NULL if none is registered.  A field has no arguments. */
extern Routine *registry_static(Registry *registry, const char *class_name, const char *member,
								int nargs);

/* Its "registered" is false if there is none.  It is in the current memory context. */
extern const TypeHandler *registry_handler(Registry *registry, const char *class_name);

/*
 * Raises an error if a value of "type" needs a handler that is not registered.  For types with a
 * JSON form of their own, that form stands in for the handler.
 */
extern void registry_require_handler(const TypeHandler *handler, Oid type);
extern bool registry_type_is_native(Oid type);

/* Whether the handler is one for JSON, and "type" a string type that holds the JSON text. */
extern bool registry_handles_json_text(const TypeHandler *handler, Oid type);

/* Functions are given by name, with argument types if that is ambiguous, and may be NULL. */
extern void registry_add_static(const char *name, const char *function);
extern void registry_add_handler(const char *class_name, const char *to_sql, const char *from_sql);
extern void registry_remove(RegistrationKind kind, const char *name);

#endif
