/*
 * multiple_resultsets.h
 *	  Joins objects with the rows of a later result set.  Private to this module.
 */
#ifndef PGBATIS_MULTIPLE_RESULTSETS_H
#define PGBATIS_MULTIPLE_RESULTSETS_H

#include "resultset/result_context.h"

/* Makes the object wait for the results that match the current row. */
extern void link_await(Fold *fold, const LinkStep *step, GraphObject *object);

/* Gives a result of fold->linked to the objects that wait for the current row. */
extern void link_to_waiters(Fold *fold, GraphObject *object);

#endif
