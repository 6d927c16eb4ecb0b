/*
 * privileges.h
 *	  Who may change the extension's tables.
 */
#ifndef PGBATIS_PRIVILEGES_H
#define PGBATIS_PRIVILEGES_H

#include "nodes/parsenodes.h"
#include "utils/relcache.h"

/* A write by one of our functions, for which the right to that function is enough. */
typedef struct OwnWrite
{
	Oid relid; /* InvalidOid if none is under way */
	AclMode mode;
} OwnWrite;

/* Returns the one before, which the caller puts back, also after an error. */
extern OwnWrite privileges_set_own_write(OwnWrite write);

/* For our triggers: raises an error unless the current user may write the table in this way. */
extern void privileges_check_write(Relation relation, AclMode mode);

/* For readers: raises an error if the table may have rows that have yet to pass that check. */
extern void privileges_refuse_unchecked_rows(Relation relation);

/* Raises an error that names "function" unless the current user may call load_config. */
extern void privileges_require_load_config(const char *function);

#endif
