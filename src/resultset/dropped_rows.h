/*
 * dropped_rows.h
 *	  Announces rows that MyBatis' rules drop or misplace.  Private to this module.
 *
 * Where MyBatis gives an answer, the result is that answer, and a WARNING says what went wrong.
 * Each is given once for a statement of the client, however many rows or calls have the cause.
 */
#ifndef PGBATIS_DROPPED_ROWS_H
#define PGBATIS_DROPPED_ROWS_H

#include "resultset/result_context.h"

/* For an association: "child" is about to replace "earlier", which may be NULL. */
extern void dropped_check_child(Fold *fold, JoinStep *step, const GraphObject *earlier,
								const GraphObject *child);

/* For an argument without javaType: a later row has "child", but it keeps "kept", perhaps NULL. */
extern void dropped_check_argument(Fold *fold, JoinStep *step, const GraphObject *kept,
								   const GraphObject *child);

/* For an argument whose map has a join that is not applied. */
extern void dropped_report_join(Fold *fold, JoinStep *step, const Mapping *join);

/* Under resultOrdered: a result with this key begins, which must not have come before. */
extern void dropped_check_order(Fold *fold, const Shape *shape, const NullableDatum *key);

#endif
