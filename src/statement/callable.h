/*
 * callable.h
 *	  statementType="CALLABLE": JDBC's {call ...}, and OUT parameters.
 */
#ifndef PGBATIS_CALLABLE_H
#define PGBATIS_CALLABLE_H

#include "executor/query_run.h"

/* A CALL for a procedure and a SELECT for a function.  Any other command is returned as it is. */
extern SqlCommand callable_rewrite(const SqlCommand *command);

/* These take the command as it was written. */
extern bool callable_has_outputs(const SqlCommand *command);
extern void callable_store_outputs(Call *call, Statement *statement, const SqlCommand *command,
								   const QueryRun *run, Value *parameter);

#endif
