/*
 * key_guard.c
 *	  Compares the keys of a parameter, at every depth, with those that its statement can read.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "miscadmin.h"

#include "mapper/statement_reads.h"
#include "render/key_guard.h"
#include "util/words.h"
#include "value/trail.h"

static void check_value(const KeyTree *tree, const Value *value, const Trail *trail, bool strict);

static __attribute__((noreturn)) void
refuse_key(const KeyTree *tree, const Trail *trail, const KeyTree *meant)
{
	List *names = NIL;
	const char *closest;
	ListCell *cell;

	foreach(cell, tree->properties)
		names = lappend(names, unconstify(char *, ((KeyTree *) lfirst(cell))->name));
	closest =
		meant ? meant->name : words_closest(words_excerpt(value_to_cstring(trail->key)), names);
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("statement does not read the key \"%s\"", trail_text(trail)),
			meant ? errdetail("It reads \"%s\", which is absent.", meant->name)
				  : errdetail("The option strictParameters is set for the statement."),
			closest ? errhint("Perhaps you meant \"%s\".", closest)
					: errhint("Leave the key out."));
}

static void
check_key(const KeyTree *tree, const Value *map, const Trail *trail, bool strict)
{
	const Value *key = trail->key;
	const KeyTree *meant = NULL;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, tree->properties)
	{
		const KeyTree *property = lfirst(cell);

		if (!value_is_like_name(key, property->name))
			continue;
		if (!property->is_required ||
			(key->string.length == property->length &&
			 memcmp(key->string.data, property->name, property->length) == 0))
			return;
		if (value_map_get(map, property->name, property->length) == NULL)
			meant = property;
	}
	if (meant != NULL || strict)
		refuse_key(tree, trail, meant);
}

static inline bool
has_keys(const KeyTree *tree)
{
	return tree != NULL && tree->use != USE_WHOLE &&
		   (tree->properties != NIL || tree->item != NULL);
}

static void
check_map(const KeyTree *tree, const Value *map, const Trail *trail, bool strict)
{
	int nfound = 0;
	ListCell *cell;

	foreach(cell, tree->properties)
	{
		const KeyTree *property = lfirst(cell);
		Value name = {.kind = VALUE_STRING, .string = {property->name, property->length}};
		const Value *member = value_map_get(map, property->name, property->length);

		nfound += member != NULL;
		if (member != NULL && tree->item == NULL && has_keys(property))
			check_value(property, member, &(Trail){trail, &name}, strict);
	}
	if (nfound == map->map.count ||
		(!strict && nfound == list_length(tree->properties) && tree->item == NULL))
		return;

	/* A loop reads every key. */
	for (int i = 0; i < map->map.count; i++)
	{
		const ValueEntry *entry = &map->map.entries[i];

		if (tree->item == NULL)
			check_key(tree, map, &(Trail){trail, entry->key}, strict);
		else if (tree->properties == NIL && has_keys(tree->item))
			check_value(tree->item, entry->value, &(Trail){trail, entry->key}, strict);
	}
}

static void
check_value(const KeyTree *tree, const Value *value, const Trail *trail, bool strict)
{
	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (value->kind == VALUE_MAP)
		check_map(tree, value, trail, strict);
	for (int i = 0; value->kind == VALUE_LIST && has_keys(tree->item) && i < value->list.count; i++)
		check_value(tree->item, value->list.items[i], &(Trail){trail, NULL, i}, strict);
}

/* A list answers to every name, so it is read as all of them are. */
static const KeyTree *
tree_for_list(const KeyTree *parameter)
{
	KeyTree *all = NULL;
	ListCell *cell;

	if (list_length(parameter->properties) == 1 && parameter->item == NULL)
		return linitial(parameter->properties);
	foreach(cell, parameter->properties)
		all = key_tree_merge(all, lfirst(cell));
	return key_tree_merge(all, parameter);
}

void
key_guard_check(Statement *statement, const Value *parameter)
{
	const ScriptKeys *keys;
	const KeyTree *tree;

	if (parameter->kind < VALUE_LIST || statement->fault != NULL)
		return;
	keys = statement_reads_of_call(statement);
	tree = parameter->kind == VALUE_LIST ? tree_for_list(keys->parameter) : keys->parameter;
	if (tree->use != USE_WHOLE && keys->parameter->use != USE_WHOLE)
		check_value(tree, parameter, NULL, statement->strict_parameters && !keys->has_raw_sql);
}

/* "given" may be NULL. */
static void
drop_unread(const KeyTree *tree, const Value *given, Value *changed)
{
	bool has_members = given != NULL && given->kind == changed->kind;
	int kept = 0;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (tree == NULL || tree->use != USE_PRESENCE)
		return;
	for (int i = 0; changed->kind == VALUE_LIST && i < changed->list.count; i++)
		drop_unread(tree->item, has_members && i < given->list.count ? given->list.items[i] : NULL,
					changed->list.items[i]);
	if (changed->kind != VALUE_MAP || tree->item != NULL)
		return;

	for (int i = 0; i < changed->map.count; i++)
	{
		ValueEntry entry = changed->map.entries[i];
		const ValueEntry *before = has_members ? value_map_find(given, entry.key) : NULL;
		const KeyTree *property = words_find_named(tree->properties, offsetof(KeyTree, name),
												   value_to_cstring(entry.key), true);

		drop_unread(property, before ? before->value : NULL, entry.value);
		if (before != NULL || property != NULL)
			changed->map.entries[kept++] = entry;
	}
	changed->map.count = kept;
}

void
key_guard_drop_unread(Statement *statement, const Value *given, Value *changed)
{
	const ScriptKeys *keys = statement->fault ? NULL : statement_reads_of_call(statement);

	if (keys != NULL && !keys->has_raw_sql && keys->parameter->use == USE_PRESENCE)
		drop_unread(changed->kind == VALUE_LIST ? tree_for_list(keys->parameter) : keys->parameter,
					given, changed);
}
