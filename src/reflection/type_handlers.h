/*
 * type_handlers.h
 *	  Chooses how the values of a class are read and written, as MyBatis' TypeHandlerRegistry does.
 */
#ifndef PGBATIS_TYPE_HANDLERS_H
#define PGBATIS_TYPE_HANDLERS_H

#include "reflection/type_registry.h"

/* At most one of "storage" and "handler" is set.  Without them, MyBatis' own for "type" counts. */
typedef struct Handling
{
	JavaType type;
	const Storage *storage;		/* that has forms */
	const TypeHandler *handler; /* in the current memory context; it may not be registered */
} Handling;

/* "handler" is the class that a mapping names.  It may be NULL, and so may "jdbc_type". */
extern Handling handling_of(const JavaClass *java_class, const char *handler,
							const char *jdbc_type);

/*
 * Where a Map holds a value of this SQL type, the value's own class chooses the handler.  Returns
 * that class if it is described, or else NULL.  "types" may be NULL.
 */
extern const JavaClass *handling_plain_class(TypeRegistry *types, Oid type);
extern List *handling_plain_classes(TypeRegistry *types); /* all that it can return */

/* Whether one column is a whole value of the class. */
extern bool handling_exists(const JavaClass *java_class, const char *jdbc_type);

/* Whether what the named handler does depends on the class, and can be known from that. */
extern bool handling_awaits_class(TypeRegistry *registry, const char *handler);

/* The TypeHandlers that the class can have and that read through an SQL function, added. */
extern List *handling_append_readers(List *handlers, const JavaClass *java_class);

/* What the handler writes for a constant's name or a boolean.  NULL if it has no such form. */
extern Value *storage_write(const Storage *storage, const Value *given);

/* The form that it reads from the text of a column, or NULL. */
extern const StoredForm *storage_read(const Storage *storage, const char *text, bool is_boolean);
extern void storage_refuse(const Storage *storage, const char *text) __attribute__((noreturn));

#endif
