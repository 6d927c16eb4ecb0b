/*
 * explain.h
 *	  The plans of the statement that was called.
 */
#ifndef PGBATIS_EXPLAIN_H
#define PGBATIS_EXPLAIN_H

#include "executor/call.h"
#include "resultset/fold.h"

/*
 * Returns lines of text.  With "run" the statement is run and rolled back, and each distinct query
 * that it sends is explained, with actual times if it only reads.
 */
extern List *explain_statement(Call *call, Value *parameter, Paging page, bool run);

#endif
