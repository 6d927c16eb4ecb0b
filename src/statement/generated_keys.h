/*
 * generated_keys.h
 *	  Generated keys and <selectKey>: where they come from, and where in the parameter they go.
 */
#ifndef PGBATIS_GENERATED_KEYS_H
#define PGBATIS_GENERATED_KEYS_H

#include "executor/plan_cache.h"

typedef struct GeneratedKeys
{
	List *rows;	  /* of Value *[] */
	int ncolumns; /* that each of them has */

	/*
	 * MyBatis gets no keys from a statement of several commands, and no error.  We take them where
	 * there is no doubt: all its writes are inserts into one table, with one row for each object.
	 */
	bool of_several_commands;
	bool in_doubt;
	Oid table;
} GeneratedKeys;

/* Asked of each command in turn: whether it writes rows that it is to return. */
extern bool keys_come_from(GeneratedKeys *keys, const Statement *statement,
						   const PreparedPlan *plan);

/* The command with a RETURNING clause for the statement's key columns. */
extern SqlCommand keys_add_returning(const Statement *statement, const SqlCommand *command,
									 const PreparedPlan *plan);

extern void keys_add_rows(GeneratedKeys *keys, int ncolumns, List *rows);

/* Gives each row to the parameter, to the only object in it, or to an element of a list in it. */
extern void keys_store(const Statement *statement, const GeneratedKeys *keys, Value *parameter);

/* Stores the one result of a <selectKey>. */
extern void keys_store_selected(const Statement *select_key, Value *result, Value *parameter);

#endif
