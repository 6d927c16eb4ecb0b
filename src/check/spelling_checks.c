/*
 * spelling_checks.c
 *	  Compares the name in each #{} with those in the tests around it.
 *
 * One of the two is misspelt, so either the test never holds or the value is always null.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "check/spelling_checks.h"
#include "util/words.h"

/* Shorter names that differ in one letter, such as "min" and "mid", are seldom meant as one. */
#define MIN_NAME_LENGTH 4

/* Whether a letter was added, dropped or changed, or two were swapped.  Case does not count. */
static bool
is_one_edit_away(const char *a, const char *b)
{
	while (*a != '\0' && pg_ascii_tolower(*a) == pg_ascii_tolower(*b))
	{
		a++;
		b++;
	}
	if ((*a != '\0' && pg_strcasecmp(a + 1, b) == 0) ||
		(*b != '\0' && pg_strcasecmp(a, b + 1) == 0))
		return true;
	if (*a == '\0' || *b == '\0')
		return false;
	return pg_strcasecmp(a + 1, b + 1) == 0 ||
		   (pg_strncasecmp(a, b + 1, 1) == 0 && pg_strncasecmp(a + 1, b, 1) == 0 &&
			pg_strcasecmp(a + 2, b + 2) == 0);
}

static bool
are_similar(const Variable *a, const Variable *b)
{
	if (a == b || a->parent != b->parent || a->name == NULL || b->name == NULL)
		return false;
	return words_alike(a->name, b->name) ||
		   (Max(strlen(a->name), strlen(b->name)) >= MIN_NAME_LENGTH &&
			is_one_edit_away(a->name, b->name));
}

static bool
is_inside(const Branch *inner, const Branch *outer)
{
	while (inner != NULL && inner != outer)
		inner = inner->parent;
	return inner != NULL;
}

/* Whether the branch does more with the variable than test it. */
static bool
is_used_in(const ScriptInfo *script, const Variable *variable, const Branch *branch)
{
	ListCell *cell;

	foreach(cell, script->placeholders)
	{
		const PlaceholderUse *use = lfirst(cell);

		if (use->variable == variable && is_inside(use->branch, branch))
			return true;
	}
	foreach(cell, script->formulas)
	{
		const FormulaUse *use = lfirst(cell);

		if ((use->node == NULL || use->node->kind != SCRIPT_IF) &&
			list_member_ptr(use->refs->variables, variable) && is_inside(use->enclosing, branch))
			return true;
	}
	return false;
}

static bool
is_tested_around(const ScriptInfo *script, const Variable *variable, const Branch *branch)
{
	for (; branch->parent != NULL; branch = branch->parent)
		if (list_member_ptr(branch_formula(script, branch)->refs->variables, variable))
			return true;
	return false;
}

/* A name that the statement binds elsewhere is a real one, and may be tested for its own sake. */
static bool
is_mistaken(const ScriptInfo *script, const Variable *tested, const Branch *branch,
			const PlaceholderUse *use)
{
	if (!are_similar(tested, use->variable) || tested->properties != NIL || tested->item != NULL)
		return false;
	return !tested->is_used_whole ||
		   (branch == use->branch && !is_tested_around(script, use->variable, branch) &&
			!is_used_in(script, tested, branch));
}

static void
check_placeholder(Findings *findings, const ScriptInfo *script, const PlaceholderUse *use)
{
	ListCell *cell;

	for (const Branch *branch = use->branch; branch->parent != NULL; branch = branch->parent)
		foreach(cell,
				branch_is_loop(branch) ? NIL : branch_formula(script, branch)->refs->variables)
		{
			const Variable *tested = lfirst(cell);

			if (is_mistaken(script, tested, branch, use))
				findings_add_once(findings, SEVERITY_WARNING, "similar-names", branch->place,
								  psprintf("test reads \"%s\", but its content binds \"%s\"",
										   tested->name, use->variable->name),
								  "A name that the parameter lacks is null.  Spell both alike.");
		}
}

void
check_spelling(Findings *findings, const ScriptInfo *script)
{
	ListCell *cell;

	foreach(cell, script->placeholders)
	{
		CHECK_FOR_INTERRUPTS();
		if (((PlaceholderUse *) lfirst(cell))->variable != NULL)
			check_placeholder(findings, script, lfirst(cell));
	}
}
