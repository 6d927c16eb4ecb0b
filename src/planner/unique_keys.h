/*
 * unique_keys.h
 *	  Proves, from unique indexes and joins, that rows which agree in some columns agree in others.
 *
 * "keys" is a list of expressions of the query, and two rows agree in them if their values have
 * the same bytes.  What cannot be proved is taken to be false.
 */
#ifndef PGBATIS_UNIQUE_KEYS_H
#define PGBATIS_UNIQUE_KEYS_H

#include "nodes/parsenodes.h"

/* Whether each row of the query is one row of its FROM clause that passes its WHERE clause. */
extern bool query_is_plain(const Query *query);

/* The rest is for plain queries. */

/* The range table indexes of the relations of which rows that agree in "keys" have the same row. */
extern Bitmapset *keys_determine_relations(const Query *query, List *keys);

/* Whether such rows agree in the expression; "relations" is the result of the above. */
extern bool keys_determine_expression(List *keys, const Bitmapset *relations, Node *expression);

/* Whether no two rows agree in "keys". */
extern bool keys_are_unique(const Query *query, List *keys);

/* Whether the expression is a NOT NULL column that no outer join can make null. */
extern bool key_is_never_null(const Query *query, const Node *key);

#endif
