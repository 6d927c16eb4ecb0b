/*
 * parameter_object.h
 *	  Makes a caller's JSON behave as the Java object that Jackson would have made of it.
 *
 * Values are changed in place, and are marked with their classes.  No key is added: an absent
 * property gets its value when it is read, so the parameter goes back to the caller as it came.
 */
#ifndef PGBATIS_PARAMETER_OBJECT_H
#define PGBATIS_PARAMETER_OBJECT_H

#include "reflection/java_class.h"

#define POSITION_PREFIX "param"

/* The class that a value is marked with, or NULL. */
static inline const JavaClass *
value_java_class(const Value *value)
{
	return value->has_class ? (const JavaClass *) value->value_class : NULL;
}

/* Converts the parameter of a call.  What does not fit is an error that names its path. */
extern Value *parameter_object_create(const JavaClass *java_class, Value *parameter);

/* The same for a part of it that is called "name". */
extern Value *parameter_object_convert(const JavaClass *java_class, Value *value, const char *name);

/* Converts the keys and OUT values that have since been stored in it. */
extern void parameter_object_settle(Value *parameter);

/* The Property that "name" or param1, param2 and so on stands for, or NULL. */
extern const Property *parameter_object_property(const JavaClass *java_class, const char *name,
												 int length);

#endif
