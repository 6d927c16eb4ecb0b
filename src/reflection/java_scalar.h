/*
 * java_scalar.h
 *	  Reads JSON as a number, string, date or enum of Java's, the way Jackson does.  Private to this
 *	  folder.
 */
#ifndef PGBATIS_JAVA_SCALAR_H
#define PGBATIS_JAVA_SCALAR_H

#include "reflection/java_class.h"

/*
 * For a SCALAR or an ENUM.  Returns NULL if the value is no such thing, and may return the value
 * itself or a shared constant.  A value from a column is read as the class's handler would read it.
 */
extern Value *java_scalar_read(const JavaClass *java_class, Value *value);

/* What a value of the class looks like in JSON, as a hint. */
extern const char *java_scalar_advice(const JavaClass *java_class);

/* The place of a constant in "constants", or -1. */
extern int java_scalar_ordinal(const JavaClass *java_class, const Value *name);

#endif
