/*
 * tables.h
 *	  The extension's tables.
 *
 * They are read and written as the server does its own catalogs: directly, with the newest
 * snapshot, and whatever rights the caller has on them.  So an old snapshot cannot pin an old
 * mapper, search_path plays no part, and the rights that count are those on our functions.
 * Results are in the current memory context.
 */
#ifndef PGBATIS_TABLES_H
#define PGBATIS_TABLES_H

#include "nodes/pg_list.h"

typedef struct StoredMapper
{
	const char *name;
	const char *namespace;
	const char *source; /* NULL in the result of store_index */
	bool raw_substitution;
	List *statement_ids; /* without their namespace, for any database */
} StoredMapper;

typedef enum RegistrationKind
{
	REGISTRATION_STATIC,
	REGISTRATION_TYPE_HANDLER
} RegistrationKind;

/* A static has one function; a type handler has to_sql and from_sql, of which any may be NULL. */
typedef struct StoredRegistration
{
	RegistrationKind kind;
	const char *name;
	int nargs; /* of a static, which may be overloaded by it */
	const char *functions[2];
} StoredRegistration;

/* Whether a relcache invalidation for "relid" may be about a table that we have read. */
extern bool store_uses_relation(Oid relid);

extern List *store_relations(void); /* their OIDs */

extern List *store_mappers_in(const char *namespace);
extern List *store_index(void);
extern char *store_config(void); /* or NULL */
extern List *store_registrations(void);

/* A number that changes when the files of a namespace do, or for NULL when the config does. */
extern uint64 store_stamp(const char *namespace);

/* Waits for other writers.  Call it before reading what a change depends on. */
extern void store_begin_change(const char *what);

extern void store_put_mapper(const StoredMapper *mapper);
extern bool store_delete_mapper(const char *name);
extern void store_put_config(const char *source);
extern void store_put_registration(const StoredRegistration *registration);
extern bool store_delete_registrations(RegistrationKind kind, const char *name);

#endif
