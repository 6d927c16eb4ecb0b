/*
 * script_keys.h
 *	  The keys that a statement can read, in any branch of its dynamic SQL.
 *
 * Its trees err on the side of reading more.  They are in the current memory context, and point
 * into the statement.
 */
#ifndef PGBATIS_SCRIPT_KEYS_H
#define PGBATIS_SCRIPT_KEYS_H

#include "mapper/key_tree.h"
#include "mapper/model.h"

/* In a nested select, the name of the call's parameter. */
#define ROOT_NAME "_root"

/* The trees of one statement. */
typedef struct ScriptKeys
{
	KeyTree *parameter;
	KeyTree *root;	   /* NULL if it does not name _root */
	bool has_raw_sql;  /* a caller's text may have placeholders for other keys */
	List *cursor_maps; /* the ResultMaps of its OUT placeholders */
} ScriptKeys;

/* With its <selectKey>, and the keys that it gives back. */
extern ScriptKeys script_keys_of(const Statement *statement);

#endif
