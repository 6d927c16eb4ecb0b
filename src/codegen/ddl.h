/*
 * ddl.h
 *	  Creates, replaces and drops generated objects, with the caller's rights.
 */
#ifndef PGBATIS_DDL_H
#define PGBATIS_DDL_H

#include "codegen/stored_function.h"

extern void ddl_run(const char *sql);

/* Raises an error for a read-only transaction, or for a name that no schema can have. */
extern void ddl_check_target(Generator generator, const char *schema);

/* Creates it if it is missing.  Two transactions that generate into one schema take turns. */
extern Oid ddl_open_schema(const char *name);

extern void ddl_drop_function(const StoredFunction *function);

/*
 * Makes the function, in the place of "old" if that has the same name.  It gets the owner, grants
 * and comment of "old", which may be NULL.
 */
extern Oid ddl_install_function(const Signature *signature, const StatementSummary *summary,
								const StoredFunction *old, Oid schema);

#endif
