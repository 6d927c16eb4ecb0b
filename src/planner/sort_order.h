/*
 * sort_order.h
 *	  What the ORDER BY of an analysed query proves about its rows.
 *
 * "keys" is a list of expressions from the query's own target list.  What cannot be proved is taken
 * to be false.
 */
#ifndef PGBATIS_SORT_ORDER_H
#define PGBATIS_SORT_ORDER_H

#include "nodes/parsenodes.h"

/* Whether values that the clause takes for equal have the same bytes. */
extern bool sort_is_by_bytes(const SortGroupClause *clause, const TargetEntry *column);

/* Whether the rows that agree in "keys" come together. */
extern bool sort_groups_keys(const Query *query, List *keys);

/* Whether rows that differ in "keys" are never tied. */
extern bool sort_separates_keys(const Query *query, List *keys);

/* Whether tied rows are alike, so that every plan gives the same list. */
extern bool sort_is_total(const Query *query);

#endif
