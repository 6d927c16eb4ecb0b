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
#include "store/routine.h"

/* MyBatis' names for a list that is a method's only argument. */
#define LIST_NAMES "list collection array"

/* The class that a value is marked with, or NULL. */
static inline const JavaClass *
value_java_class(const Value *value)
{
	return value->has_class ? (const JavaClass *) value->value_class : NULL;
}

/* Whether a type handler takes the object as a whole, so that its keys are no properties. */
static inline bool
value_has_handler(const Value *value)
{
	return value->has_class && value_java_class(value)->storage != NULL;
}

/* Converts the parameter of a call.  What does not fit is an error that names its path. */
extern Value *parameter_object_create(const JavaClass *java_class, Value *parameter);

/* The same for a part of it that is called "name". */
extern Value *parameter_object_convert(const JavaClass *java_class, Value *value, const char *name);

/*
 * Converts the keys and OUT values that have since been stored in it.  With "routines", those that
 * come from columns first go through the handlers of their properties' classes.
 */
extern void parameter_object_settle(Value *parameter, RoutineUse *routines);

/* The Property that "name" or param1, param2 and so on stands for, or NULL. */
extern const Property *parameter_object_property(const JavaClass *java_class, const char *name,
												 int length);

#endif
