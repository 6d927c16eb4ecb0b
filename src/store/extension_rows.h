/*
 * extension_rows.h
 *	  The mappers, config, options, types and registrations in the extension's tables.
 *
 * These functions see the newest committed rows and this transaction's own, whatever the caller's
 * snapshot, rights and search_path.  Results are in the current memory context.
 *
 * A stamp is a number that changes whenever a row is written.  That of several rows is the sum.
 */
#ifndef PGBATIS_EXTENSION_ROWS_H
#define PGBATIS_EXTENSION_ROWS_H

#include "nodes/pg_list.h"
#include "utils/jsonb.h"

#include "store/interceptor_rows.h"
#include "util/table.h"

typedef struct StoredMapper
{
	const char *name;
	const char *namespace;
	const char *source; /* NULL in the result of store_index */
	bool raw_substitution;
	List *statement_ids; /* without their namespace, for any database */
	uint64 stamp;
} StoredMapper;

/* The arguments of a call of set_option. */
typedef struct StoredOption
{
	const char *name;
	const char *statements;
	const char *value;
} StoredOption;

typedef struct StoredConfig
{
	const char *source; /* or NULL */
	List *options;		/* of StoredOption */
	List *interceptors; /* of StoredInterceptor */
	bool has_types;
	uint64 stamp; /* of all four */
} StoredConfig;

/* The arguments of a call of load_types. */
typedef struct StoredTypes
{
	const char *name;
	Jsonb *source;
} StoredTypes;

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
extern StoredConfig store_config(void);
extern List *store_options(void);
extern List *store_types(void); /* in the order of their names */
extern List *store_registrations(void);

/* From each namespace to the uint64 stamp of its files, all as they were at one moment. */
extern Table *store_namespace_stamps(void);

/* Waits for other writers.  Call it before reading what a change depends on. */
extern void store_begin_change(const char *what);

extern void store_put_mapper(const StoredMapper *mapper);
extern bool store_delete_mapper(const char *name);
extern void store_put_config(const char *source);
extern void store_put_option(const StoredOption *option);
extern bool store_delete_option(const StoredOption *option);
extern void store_put_types(const StoredTypes *types);
extern bool store_delete_types(const char *name);
extern void store_put_registration(const StoredRegistration *registration);
extern bool store_delete_registrations(RegistrationKind kind, const char *name);

#endif
