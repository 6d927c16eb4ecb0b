/*
 * result_types.h
 *	  Keeps a composite type for each result map that a namespace's functions return.
 *
 * No table lists the types: each says in its comment that it is ours, which a dump preserves.
 * Everything is done with the caller's rights, and allocated in the current memory context.
 */
#ifndef PGBATIS_RESULT_TYPES_H
#define PGBATIS_RESULT_TYPES_H

#include "mapper/model.h"

typedef struct ResultTypes ResultTypes;

/*
 * Creates and alters the types that the Statements need, in a schema that the caller has locked.
 * One that cannot be changed gets a warning.
 */
extern ResultTypes *result_types_create(List *statements, const char *namespace, Oid schema);

/*
 * For one of those Statements: a composite, the type of a scalar, or jsonb if neither will do.  If
 * its composite is missing or could not be made to hold its results, sets "obstacle" to a phrase.
 */
extern Oid result_types_find(const ResultTypes *types, const Statement *statement,
							 const char **obstacle);

/* Drops the namespace's other types.  Call it once no function of ours returns them. */
extern void result_types_drop_unused(const ResultTypes *types);

/* Whether the schema has any type that was made for the namespace. */
extern bool result_types_exist(const char *namespace, Oid schema);

/* What a result of the statement can have that the type cannot hold, as a phrase; or NULL. */
extern const char *result_type_mismatch(const Statement *statement, Oid type);

#endif
