/*
 * interceptors.h
 *	  The SQL functions that stand in for MyBatis' plugins: storing them, and calling one.
 */
#ifndef PGBATIS_INTERCEPTORS_H
#define PGBATIS_INTERCEPTORS_H

#include "mapper/model.h"

/* Checks and stores one.  Its function is a name, with argument types if that is ambiguous. */
extern void interceptors_register(const StoredInterceptor *given);
extern void interceptors_unregister(const char *name);

/* Makes Interceptors of StoredInterceptors, which must last as long. */
extern List *interceptors_read(List *stored);

/* Gives the statement those that fit it.  For a <selectKey>, "owner_id" is its statement's. */
extern void interceptors_resolve(Statement *statement, const char *owner_id);

/*
 * The <plugin> elements of a config for which none of the StoredInterceptors has the name of the
 * class, with or without its package.
 */
extern List *interceptors_missing(const XmlNode *config, List *stored);

#define MISSING_INTERCEPTOR_HINT                                                                   \
	"Give pgbatis.register_interceptor a function that does the same, under the name of the "      \
	"class."

/* Raises an error if its function is gone, or does not fit its point. */
extern void interceptor_check(const Interceptor *interceptor);

/* Checks that too, and the right to call it. */
extern bool interceptor_is_volatile(const Interceptor *interceptor, RoutineUse *use);

/*
 * Calls it on the jsonb or the text of its point.  The result is detoasted and not null.
 * "feeds_key" says that the result goes into the key of anything that a cache might keep.
 */
extern Datum interceptor_call(const Interceptor *interceptor, RoutineUse *use,
							  const Statement *statement, Datum input, bool feeds_key);

#endif
