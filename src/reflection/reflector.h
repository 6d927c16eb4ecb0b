/*
 * reflector.h
 *	  Finds the properties and constructors of a class that a result map uses.
 */
#ifndef PGBATIS_REFLECTOR_H
#define PGBATIS_REFLECTOR_H

#include "reflection/type_registry.h"
#include "util/place.h"

/* Where a dotted path leads. */
typedef struct Setter
{
	const char *path;			 /* in the spelling of the classes */
	const JavaClass *java_class; /* of the value; NULL behind a class that is not declared */
	const Fault *fault;			 /* if set, nothing else is */
} Setter;

/* For a property as a mapping or keyProperty writes it. */
extern Setter reflector_setter(const JavaClass *owner, const char *path, Place place);

/* For a column's label, in any case.  Its path is NULL if no setter has that name. */
extern Setter reflector_find(const JavaClass *owner, const char *label, bool drop_underscores);

/* The finding unknown-property, in the current memory context. */
extern Fault *reflector_no_property(const JavaClass *owner, const char *name, Place place);

/* "Perhaps you meant ...", or else other advice. */
extern const char *reflector_hint(const JavaClass *owner, const char *name);

/* The class for a message: 'class shop.Order', or 'the method of "shop.Orders.find"'. */
extern const char *reflector_title(const JavaClass *java_class);

/* MyBatis makes a Box for a Box<State>, and then sees its T as Object.  NULL stays. */
extern const JavaClass *reflector_erasure(const JavaClass *java_class);

/* Whether the classes are the same once their type arguments are dropped. */
extern bool reflector_same_erasure(const JavaClass *a, const JavaClass *b);

#endif
