/*
 * keys.h
 *	  Generated keys and <selectKey>: where they come from, and where in the parameter they go.
 */
#ifndef PGBATIS_KEYS_H
#define PGBATIS_KEYS_H

#include "exec/plan.h"

typedef struct GeneratedKeys
{
	List *rows; /* of Value *[] */
	TupleDesc columns;
} GeneratedKeys;

/* Whether the command writes rows that it could return. */
extern bool keys_can_come_from(const Prepared *plan);

/* The command with a RETURNING clause for the statement's key columns. */
extern SqlCommand keys_add_returning(const Statement *statement, const SqlCommand *command,
									 const Prepared *plan);

extern void keys_add_rows(GeneratedKeys *keys, TupleDesc columns, List *rows);

/* Gives each row to the parameter, or to an element of a list in it. */
extern void keys_store(const Statement *statement, const GeneratedKeys *keys, Value *parameter);

/* Stores the one result of a <selectKey>. */
extern void keys_store_selected(const Statement *select_key, Value *result, Value *parameter);

#endif
