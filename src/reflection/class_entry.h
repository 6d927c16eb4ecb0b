/*
 * class_entry.h
 *	  Makes the model of java_class.h from JSON, in the current memory context.  Private to this
 *	  folder.
 */
#ifndef PGBATIS_CLASS_ENTRY_H
#define PGBATIS_CLASS_ENTRY_H

#include "reflection/java_class.h"
#include "reflection/json_cursor.h"

/* A member of "classes". */
extern void class_entry_read(const JsonCursor *at, JavaClass *java_class);

/* A member of "handlers": a Storage for each Java type. */
extern List *class_entry_read_handler(const JsonCursor *at);

/* Those two members of the statement "id". */
extern JavaClass *class_entry_read_arguments(const JsonCursor *parameters, const JsonCursor *order,
											 const char *id);

#endif
