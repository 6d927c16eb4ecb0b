/*
 * object_members.h
 *	  What an expression or a #{} gets from a value that has a declared class.
 *
 * An absent property is as in a new bean.  One that the class lacks, or that only Java can compute,
 * is an error.
 */
#ifndef PGBATIS_OBJECT_MEMBERS_H
#define PGBATIS_OBJECT_MEMBERS_H

#include "reflection/java_class.h"

/* How values with a class answer for their properties. */
extern const ValueClass object_members_behaviour;

/* A member of any map; NULL, and never an error, where it is absent and has no known value. */
extern Value *object_members_known(const Value *map, const char *name, int length);

/* A copy in which each enum and boolean is what the handler of its class stores for it. */
extern Value *object_members_as_stored(Value *value);

/* @shop.State@OPEN, or NULL if the class has no such constant. */
extern Value *object_members_constant(const JavaClass *java_class, const char *name);

/* Whether the constants of an enum have a property, or a method, of that name. */
extern bool object_members_enum_has(const JavaClass *java_class, const char *name);

#endif
