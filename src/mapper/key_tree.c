/*
 * key_tree.c
 *	  Builds and joins trees of keys, and cuts a value down to one.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "mapper/key_tree.h"
#include "reflection/object_members.h"
#include "util/words.h"

KeyTree *
key_tree_ensure(KeyTree **tree)
{
	if (*tree == NULL)
		*tree = palloc0(sizeof(KeyTree));
	return *tree;
}

KeyTree *
key_tree_property(KeyTree *tree, const char *name, bool is_required)
{
	KeyTree *property;

	if (tree == NULL)
		return NULL;
	CHECK_FOR_INTERRUPTS();
	property = words_find_named(tree->properties, offsetof(KeyTree, name), name, false);
	if (property == NULL)
	{
		tree->properties = lappend(tree->properties, key_tree_ensure(&property));
		property->name = name;
		property->length = (int) strlen(name);
	}
	property->is_required |= is_required;
	return property;
}

KeyTree *
key_tree_item(KeyTree *tree)
{
	return tree ? key_tree_ensure(&tree->item) : NULL;
}

KeyTree *
key_tree_use(KeyTree *tree, KeyUse use)
{
	if (tree != NULL)
		tree->use = Max(tree->use, use);
	return tree;
}

KeyTree *
key_tree_merge(KeyTree *into, const KeyTree *from)
{
	ListCell *cell;

	if (from == NULL)
		return into;
	check_stack_depth();
	key_tree_use(key_tree_ensure(&into), from->use);
	into->counts_keys |= from->counts_keys;
	into->item = key_tree_merge(into->item, from->item);
	foreach(cell, from->properties)
	{
		const KeyTree *property = lfirst(cell);

		key_tree_merge(key_tree_property(into, property->name, property->is_required), property);
	}
	return into;
}

Value *
key_tree_extract(const KeyTree *tree, Value *value)
{
	Value *part;
	ListCell *cell;

	check_stack_depth();
	if (tree->use != USE_WHOLE && value->kind == VALUE_LIST && tree->item != NULL &&
		tree->properties == NIL)
	{
		part = value_list(NULL, 0);
		for (int i = 0; i < value->list.count; i++)
			value_list_append(part, key_tree_extract(tree->item, value->list.items[i]));
		return part;
	}
	if (tree->use != USE_PRESENCE || value->kind != VALUE_MAP || tree->item != NULL)
		return value;
	part = value_map();
	foreach(cell, tree->properties)
	{
		const KeyTree *property = lfirst(cell);
		Value *member = object_members_known(value, property->name, property->length);

		if (member != NULL)
			value_map_put(part, property->name, property->length,
						  key_tree_extract(property, member));
		else if (property->counts_keys)
			return value;
	}
	return part;
}
