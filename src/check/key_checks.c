/*
 * key_checks.c
 *	  Compares column= of an <association> or <collection> with the names that its select reads.
 *
 * With column="{a=x, b=y}", any other name is null.  With one column, every name is that key.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/script_info.h"
#include "check/key_checks.h"
#include "util/words.h"

typedef struct KeyCheck
{
	const Mapping *mapping;
	const ScriptInfo *script;
	List *bound;  /* the properties of the parameter whose values go into the SQL */
	List *needed; /* those of them that no test of an absent name leaves out */
} KeyCheck;

/* The property of the parameter that the variable is or is part of, or NULL.  _root is no key. */
static Variable *
property_of(const KeyCheck *check, Variable *variable)
{
	while (variable != NULL && variable->parent != check->script->variables.root)
		variable = variable->parent;
	return variable != NULL && variable->name != NULL && strcmp(variable->name, "_root") != 0
			   ? variable
			   : NULL;
}

static inline const char *
key_name(const KeyPart *part)
{
	return part->path->steps[0].name;
}

static bool
is_given(const KeyCheck *check, const Variable *property)
{
	ListCell *cell;

	foreach(cell, check->mapping->key_parts)
		if (strcmp(key_name(lfirst(cell)), property->name) == 0)
			return true;
	return check->mapping->key_parts == NIL;
}

static bool
tests_absent_name(const KeyCheck *check, const Condition *condition)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, condition->parts)
		if (tests_absent_name(check, lfirst(cell)))
			return true;
	foreach(cell, condition->refs ? condition->refs->variables : NIL)
	{
		const Variable *property = property_of(check, lfirst(cell));

		if (property != NULL && !is_given(check, property))
			return true;
	}
	return condition->assumption != NULL;
}

static void
note_bound(KeyCheck *check, Variable *variable, const Branch *branch)
{
	Variable *property = property_of(check, variable);
	const Requirement *requirement = branch->requirements;

	CHECK_FOR_INTERRUPTS();
	if (property == NULL || !variable->is_used_whole)
		return;
	check->bound = list_append_unique_ptr(check->bound, property);
	while (requirement != NULL && !tests_absent_name(check, requirement->condition))
		requirement = requirement->next;
	if (requirement == NULL)
		check->needed = list_append_unique_ptr(check->needed, property);
}

static void
find_bound(KeyCheck *check)
{
	ListCell *cell;
	ListCell *variable;

	foreach(cell, check->script->placeholders)
	{
		const PlaceholderUse *use = lfirst(cell);

		note_bound(check, use->variable, use->branch);
	}
	foreach(cell, check->script->formulas)
	{
		const FormulaUse *use = lfirst(cell);

		foreach(variable, use->node && use->node->kind != SCRIPT_IF ? use->refs->variables : NIL)
			note_bound(check, lfirst(variable), use->enclosing);
	}
}

/* The names of the keys that the select does not read. */
static List *
unread_keys(const KeyCheck *check)
{
	const ParameterTree *variables = &check->script->variables;
	List *names = NIL;
	ListCell *cell;

	foreach(cell, check->mapping->key_parts)
		if (variable_find(variables, variables->root, key_name(lfirst(cell))) == NULL)
			names = lappend(names, unconstify(char *, key_name(lfirst(cell))));
	return names;
}

/* A select that others call too may have optional filters, unless one is meant for an unread key.
 */
static void
check_composite_key(Findings *findings, const KeyCheck *check)
{
	List *unread = unread_keys(check);
	bool reads_no_key = list_length(unread) == list_length(check->mapping->key_parts);
	ListCell *cell;

	foreach(cell, check->bound)
	{
		const Variable *property = lfirst(cell);
		const char *meant = words_closest(property->name, unread);

		if (is_given(check, property) ||
			!(list_member_ptr(check->needed, property) || meant != NULL || reads_no_key))
			continue;
		if (meant == NULL && list_length(unread) == 1)
			meant = linitial(unread);
		findings_add_once(
			findings, SEVERITY_WARNING, "missing-key", check->mapping->place,
			psprintf("nested select \"%s\" reads \"%s\", which it is not given",
					 check->mapping->select->id, property->name),
			meant ? psprintf("It does not read the key \"%s\".  Give both one name.", meant)
				  : psprintf("Add it to column=\"{...}\", or read the parameter of the call as "
							 "#{_root.%s}.",
							 property->name));
	}
}

static void
check_single_key(Findings *findings, const KeyCheck *check)
{
	const char *first;
	const char *second;

	if (list_length(check->bound) < 2)
		return;
	first = ((Variable *) linitial(check->bound))->name;
	second = ((Variable *) lsecond(check->bound))->name;
	findings_add_once(
		findings, SEVERITY_WARNING, "missing-key", check->mapping->place,
		psprintf("nested select \"%s\" reads \"%s\" and \"%s\", and both get the column \"%s\"",
				 check->mapping->select->id, first, second, check->mapping->column),
		psprintf("Name each key, as in column=\"{%s=..., %s=...}\", or read the parameter of the "
				 "call through _root.",
				 first, second));
}

void
check_nested_select_keys(Findings *findings, const Mapping *mapping)
{
	KeyCheck check = {mapping};

	if (mapping->select == NULL || mapping->fault != NULL)
		return;
	check.script = script_info_of(mapping->select);
	find_bound(&check);
	if (mapping->key_parts != NIL)
		check_composite_key(findings, &check);
	else
		check_single_key(findings, &check);
}
