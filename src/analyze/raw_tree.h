/*
 * raw_tree.h
 *	  What a parsed command shows without any schema.
 */
#ifndef PGBATIS_RAW_TREE_H
#define PGBATIS_RAW_TREE_H

#include "nodes/parsenodes.h"

/* For a WHERE or NULL.  "1 = 1" is as good as none; "1 = 0" and "false" are not. */
extern bool raw_tree_filters_rows(Node *where);

/* The table or view that the command creates, or NULL. */
extern const RangeVar *raw_tree_new_table(const Node *parsed);

/* Whether it is a SELECT whose rows may end or begin anywhere, because of LIMIT, FETCH or OFFSET.
 */
extern bool raw_tree_is_limited(const Node *parsed);

/* The numbers of the $n that are whole items of any ORDER BY. */
extern List *raw_tree_sort_parameters(Node *parsed);

#endif
