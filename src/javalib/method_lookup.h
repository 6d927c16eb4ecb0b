/*
 * method_lookup.h
 *	  Finds the Java method, getter or static member that an expression names.
 */
#ifndef PGBATIS_METHOD_LOOKUP_H
#define PGBATIS_METHOD_LOOKUP_H

#include "javalib/builtin.h"

/* What one name and count of arguments mean for each kind of receiver; NULL for nothing. */
typedef struct MethodSet
{
	const Builtin *by_kind[VALUE_ENTRY + 1];
	bool is_of_dates; /* as getYear() is, which a bean may have as well */
} MethodSet;

extern const MethodSet *lookup_methods(const char *name, int nargs);

/* These return NULL if there is none.  For x, a getter is x(), getX() or isX() in any case. */
extern const Builtin *lookup_static(const char *class_name, const char *member, int nargs);
extern const Builtin *lookup_getter(ValueKind kind, const char *property);

#endif
