/*
 * key_tree.h
 *	  The keys that are read of a value, and of the values below it.
 *
 * A tree is in the current memory context, and does not copy its names.
 */
#ifndef PGBATIS_KEY_TREE_H
#define PGBATIS_KEY_TREE_H

#include "nodes/pg_list.h"

#include "value/value.h"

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

/* Makes an empty tree if there is none. */
extern KeyTree *key_tree_ensure(KeyTree **tree);

/* These find or add.  They give NULL for NULL, which stands for a value that was computed. */
extern KeyTree *key_tree_property(KeyTree *tree, const char *name, bool is_required);
extern KeyTree *key_tree_item(KeyTree *tree);
extern KeyTree *key_tree_use(KeyTree *tree, KeyUse use);

/* Adds a tree to another, which may be NULL, and returns that. */
extern KeyTree *key_tree_merge(KeyTree *into, const KeyTree *from);

/* What the tree reads of the value.  The result may share parts with it. */
extern Value *key_tree_extract(const KeyTree *tree, Value *value);

#endif
