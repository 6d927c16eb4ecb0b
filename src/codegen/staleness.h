/*
 * staleness.h
 *	  Tells when a generated function has stopped matching its statement.
 *
 * A difference is a phrase for a message, in the current memory context, or NULL if there is none.
 */
#ifndef PGBATIS_STALENESS_H
#define PGBATIS_STALENESS_H

#include "fmgr.h"

#include "codegen/stored_function.h"

/* One for which a call would do the wrong thing.  "parameter" need have no types. */
extern const char *stale_fatally(const StoredFunction *function, const Statement *statement,
								 const ParameterPart *parameter);

/* One that another run of its generator would remove.  Analyses the statement. */
extern const char *stale_at_all(const StoredFunction *function, Table *summaries,
								const Statement *statement);

/* How to bring it up to date, as a hint. */
extern const char *stale_advice(const StoredFunction *function);

extern void stale_raise(const StoredFunction *function, const char *difference)
	__attribute__((noreturn));

/*
 * Raises an error if the call is made by a function of create_functions, and the statement does not
 * read some of what that has given.
 */
extern void stale_check_caller(FunctionCallInfo fcinfo, Statement *statement, const Value *given);

#endif
