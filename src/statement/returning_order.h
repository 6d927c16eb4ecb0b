/*
 * returning_order.h
 *	  Makes sure that an insert has returned its rows in the order in which they were written.
 *
 * The server does.  An extension that takes the command over need not: Citus returns them shard by
 * shard.  Then the inserted values are returned with the keys, and compared with what was given.
 */
#ifndef PGBATIS_RETURNING_ORDER_H
#define PGBATIS_RETURNING_ORDER_H

#include "executor/query_run.h"

/*
 * Adds to the RETURNING clause that the command ends with whatever the check needs, and returns the
 * number of columns that it has added.  "plan" is for the command, with or without that clause.
 */
extern int returning_order_add_columns(Call *call, PreparedPlan *plan, SqlCommand *command);

/* Raises an error unless the run's rows are in order. */
extern void returning_order_check(const QueryRun *run, int nadded);

#endif
