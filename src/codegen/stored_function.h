/*
 * stored_function.h
 *	  A function as pg_proc has it: who maintains it, which statement it runs, and its signature.
 *
 * No table lists the generated functions.  Each says in its body that it is one, which a dump
 * preserves.  Results are in the current memory context.
 */
#ifndef PGBATIS_STORED_FUNCTION_H
#define PGBATIS_STORED_FUNCTION_H

#include "access/htup.h"

#include "codegen/function_body.h"

typedef struct StoredFunction
{
	Oid oid;
	Oid schema;
	Oid owner;
	const char *source;

	/* If it runs no statement, or its arguments do not fit its body, only the name is set. */
	Signature signature;
	const char *statement;
	const char *namespace;
	bool selects; /* in the language pgbatis: it was made for a <select> */
} StoredFunction;

extern StoredFunction *stored_function_of(HeapTuple tuple);

/* All that are in a schema; or for InvalidOid, all that any generator maintains. */
extern List *stored_functions_in(Oid schema);

/* Those that a generator maintains, in any schema but another connection's temporary one. */
extern List *stored_functions_named(const char *name);

/* Whether the expression is a call of pgbatis.absent, the default of an Input that takes null. */
extern bool is_absent_argument(const Node *argument);

#endif
