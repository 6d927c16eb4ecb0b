/*
 * signature.h
 *	  What the SQL function of a statement looks like: its name, arguments and volatility.
 *
 * A Signature is in the current memory context.
 */
#ifndef PGBATIS_SIGNATURE_H
#define PGBATIS_SIGNATURE_H

#include "analyze/statement_summary.h"

typedef struct Signature
{
	const Statement *statement;
	const char *name;
	List *inputs;
	bool tests_parameter; /* without any argument, the parameter is null rather than empty */
	bool returns_rows;	  /* else it returns what pgbatis.execute does */
	bool is_stable;
} Signature;

/*
 * The Signatures of a namespace's statements, in their order.  Raises an error for a name that is
 * too long or that two statements or two properties would share.
 */
extern List *signatures_of(Library *library, const char *namespace);

#endif
