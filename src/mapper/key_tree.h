/*
 * key_tree.h
 *	  The keys that dynamic SQL can read of a value, in any of its branches.
 *
 * A tree errs on the side of reading more.  It is in the current memory context, and points into
 * the statement.
 */
#ifndef PGBATIS_KEY_TREE_H
#define PGBATIS_KEY_TREE_H

#include "mapper/model.h"

/* In a nested select, the name of the call's parameter. */
#define ROOT_NAME "_root"

/* How much of a value is read, apart from the keys that are named. */
typedef enum KeyUse
{
	USE_PRESENCE, /* whether it is null */
	USE_SIZE,	  /* something that other keys bear on, such as its size */
	USE_WHOLE	  /* all of it, so none of its keys is unread */
} KeyUse;

typedef struct KeyTree
{
	const char *name; /* NULL at the top and for items */
	int length;
	KeyUse use;
	bool is_required;	  /* it is read, under just this name; else it may only be written, say */
	bool counts_keys;	  /* if it is absent, it is the size of the object */
	List *properties;	  /* of KeyTree */
	struct KeyTree *item; /* of a list or a map that is looped over, or NULL */
} KeyTree;

/* The trees of one statement. */
typedef struct ScriptKeys
{
	KeyTree *parameter;
	KeyTree *root;	   /* NULL if it does not name _root */
	bool has_raw_sql;  /* a caller's text may have placeholders for other keys */
	List *cursor_maps; /* the ResultMaps of its OUT placeholders */
} ScriptKeys;

/* With its <selectKey>, and the keys that it gives back. */
extern ScriptKeys key_tree_of(const Statement *statement);

/* Adds a tree to another, which may be NULL, and returns that. */
extern KeyTree *key_tree_merge(KeyTree *into, const KeyTree *from);

/* What the tree reads of the value.  The result may share parts with it. */
extern Value *key_tree_extract(const KeyTree *tree, Value *value);

#endif
