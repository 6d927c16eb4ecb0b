/*
 * substitution_checks.c
 *	  Says which ${} kept SQL from being checked, let a caller write any SQL, or may be a property
 *	  that nobody has defined.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "check/substitution_checks.h"
#include "util/words.h"

static inline const char *
text_of(const FormulaUse *use)
{
	const char *text = use->formula->expression->text;

	return words_trim(text, (int) strlen(text));
}

/* A name that the statement tests, or that rawSubstitution lists, is known to be a parameter. */
static bool
may_be_property(const ScriptInfo *script, const FormulaUse *use)
{
	const Variable *variable = use->formula->expression ? use->refs->whole : NULL;

	return variable != NULL && variable != script->variables.root && !variable->is_tested &&
		   !use->is_listed_raw && !use->refs->reads_definition &&
		   strpbrk(text_of(use), "([") == NULL;
}

static void
check_substitution(Findings *findings, const ScriptInfo *script, const FormulaUse *use)
{
	const char *text = text_of(use);

	if (script->statement->raw_substitution || use->is_listed_raw)
		findings_add_once(findings, SEVERITY_WARNING, "raw-substitution", use->place,
						  psprintf("${%s} lets a caller write any SQL", text),
						  script->statement->raw_substitution
							  ? "Use #{}, or load the mapper without raw_substitution."
							  : "Use #{}, or take it out of the option rawSubstitution.");
	if (use->is_like_property && may_be_property(script, use))
		findings_add_shared(
			findings, SCOPE_ALL, "undefined-property", use->place,
			psprintf("${%s} is not a defined property, and is empty unless the parameter has it",
					 text),
			psprintf("Define it with pgbatis.set_option('properties.%s', ...).  If it is a "
					 "parameter, test it in an <if>.",
					 text));
}

static const char *
not_checked_hint(const ScriptInfo *script, List *uses)
{
	List *names = NIL;
	StringInfoData hint;
	ListCell *cell;

	foreach(cell, uses)
		if (may_be_property(script, lfirst(cell)))
			names = list_append_unique(names, makeString(pstrdup(text_of(lfirst(cell)))));
	if (names == NIL)
		return NULL;
	initStringInfo(&hint);
	appendStringInfoString(&hint, "No property defines");
	foreach(cell, names)
		appendStringInfo(&hint, "%s ${%s}", foreach_current_index(cell) > 0 ? " or" : "",
						 strVal(lfirst(cell)));
	appendStringInfoString(&hint, ", so the text comes from the parameter.");
	return hint.data;
}

void
check_substitutions(Findings *findings, const Coverage *coverage)
{
	List *unchecked = NIL;
	ListCell *cell;
	ListCell *use;

	foreach(cell, coverage->variants)
	{
		const Variant *variant = lfirst(cell);
		bool stopped = variant->failure != NULL && variant->failure->message == NULL;

		CHECK_FOR_INTERRUPTS();
		if (unchecked == NIL && (stopped || variant->substitutes_code))
			unchecked = variant->path.substitutions;
		foreach(use, variant->path.substitutions)
			if (((FormulaUse *) lfirst(use))->formula->expression != NULL)
				check_substitution(findings, coverage->script, lfirst(use));
	}
	if (unchecked != NIL)
		findings_add(
			findings, SEVERITY_WARNING, "not-checked", ((FormulaUse *) linitial(unchecked))->place,
			coverage_is_complete(coverage) ? "SQL was checked only around its ${}"
										   : "SQL was not fully checked, because of its ${}",
			not_checked_hint(coverage->script, unchecked));
}
