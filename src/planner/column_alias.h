/*
 * column_alias.h
 *	  The spelling that a query gave its unquoted aliases, which the server folds to lower case.
 */
#ifndef PGBATIS_COLUMN_ALIAS_H
#define PGBATIS_COLUMN_ALIAS_H

#include "access/tupdesc.h"
#include "nodes/nodes.h"

/* For each column, its label as it was written.  In the current memory context. */
extern const char **alias_spellings(const char *sql, const Node *raw_command, TupleDesc descriptor);

#endif
