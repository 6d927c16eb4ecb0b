/*
 * callable.h
 *	  statementType="CALLABLE": JDBC's {call ...}, and OUT parameters.
 */
#ifndef PGBATIS_CALLABLE_H
#define PGBATIS_CALLABLE_H

#include "executor/query_run.h"

/* A CALL for a procedure and a SELECT for a function.  Any other command is returned as it is. */
extern SqlCommand callable_rewrite(const SqlCommand *command);

/* Makes a list of results from the cursor that an OUT parameter names. */
typedef Value *(*CursorReader)(Call *call, Statement *statement, const ResultMap *map,
							   const char *name);

/* These take the command as it was written. */
extern bool callable_has_outputs(const SqlCommand *command);
extern void callable_store_outputs(Call *call, Statement *statement, const SqlCommand *command,
								   const QueryRun *run, Value *parameter, CursorReader read_cursor);

#endif
