/*
 * sql_errors.c
 *	  Decides whether SQL that fails is an error, a warning, or only not checked.
 *
 * A failure that is certain is an error.  One that other choices of branches avoid is a warning:
 * callers may never make that choice.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "miscadmin.h"

#include "analyze/certainty.h"
#include "check/sql_errors.h"

#define MAX_SHOWN_PARAMETER 300

static const char *
parameter_sentence(const Variant *variant)
{
	Jsonb *jsonb = value_to_jsonb(variant->parameter);
	char *text = JsonbToCString(NULL, &jsonb->root, 0);
	int shown = pg_mbcliplen(text, (int) strlen(text), MAX_SHOWN_PARAMETER);

	return psprintf("It happens with parameters such as %.*s%s.", shown, text,
					text[shown] != '\0' ? "..." : "");
}

static void
check_empty_loop(Findings *findings, const Variant *variant)
{
	const Branch *loop = variant->path.empty_loop;

	if (loop == NULL || variant->failure == NULL || variant->failure->doubt != NULL ||
		variant->failure->stage == STAGE_RENDERING)
		return;
	findings_add_shared(
		findings, SCOPE_ELEMENT, "empty-foreach", loop->place,
		psprintf("SQL is not valid when \"%s\" is empty",
				 expr_text(loop->node->formula.expression)),
		"Test its size in an <if>, or write = ANY(#{...}) in place of IN and <foreach>.");
}

static void
add_not_checked(Findings *findings, const Failure *failure, const char *doubt)
{
	findings_add(findings, SEVERITY_WARNING, "not-checked", failure->place,
				 psprintf("SQL was not checked past this: %s", failure->message), doubt);
}

/* A table that one statement makes for another, often a temporary one, is not there yet. */
static void
add_certain_failure(Findings *findings, LibraryIndex *index, const Variant *variant)
{
	const Failure *failure = variant->failure;
	const Statement *creator =
		failure->misses_relation ? library_index_creator(index, failure->message) : NULL;
	bool needs_branches = failure->stage == STAGE_PARSING && !variant->path.is_forced &&
						  bms_num_members(variant->path.taken) > 1;

	if (creator != NULL)
		add_not_checked(findings, failure, psprintf("Statement \"%s\" creates it.", creator->id));
	else
		findings_add(findings, SEVERITY_ERROR, failure->code, failure->place, failure->message,
					 failure->hint == NULL && needs_branches ? parameter_sentence(variant)
															 : failure->hint);
}

/* Returns whether the failure is certain. */
static bool
check_failure(Findings *findings, LibraryIndex *index, const Coverage *coverage,
			  const Variant *variant)
{
	const Failure *failure = variant->failure;

	if (failure->code == NULL || failure->message == NULL)
		return false;
	if (failure->doubt != NULL)
	{
		add_not_checked(findings, failure, failure->doubt);
		return false;
	}
	if (!failure_is_certain(coverage, variant))
		return false;
	add_certain_failure(findings, index, variant);
	return true;
}

static bool
is_reported(List *failures, const Failure *failure)
{
	ListCell *cell;

	foreach(cell, failures)
		if (failures_are_same(lfirst(cell), failure))
			return true;
	return false;
}

/* One example is enough: the same mistake often shows in every branch. */
static void
check_combinations(Findings *findings, const Coverage *coverage, List *errors)
{
	const Variant *example = NULL;
	ListCell *cell;

	foreach(cell, coverage->variants)
	{
		const Variant *variant = lfirst(cell);
		const Failure *failure = variant->failure;

		if (failure != NULL && failure->doubt == NULL && variant_is_evidence(variant) &&
			!is_reported(errors, failure) &&
			(errors == NIL || bms_is_subset(variant->path.taken, coverage->passed)) &&
			(example == NULL || (example->path.is_forced && !variant->path.is_forced)))
			example = variant;
	}
	if (example == NULL)
		return;
	if (example->path.is_forced)
		findings_add(
			findings, SEVERITY_WARNING, "not-checked", example->failure->place,
			psprintf("SQL fails if tests that cannot be evaluated here go a certain way: %s",
					 example->failure->message),
			"The tests may exclude that.");
	else
		findings_add(
			findings, SEVERITY_WARNING, "fragile-sql", example->failure->place,
			psprintf("SQL fails for some choice of branches: %s", example->failure->message),
			parameter_sentence(example));
}

static void
check_lost_where(Findings *findings, const Coverage *coverage, List *variants)
{
	const Variant *filtered = NULL;
	ListCell *cell;

	foreach(cell, variants)
		if (filtered == NULL || ((Variant *) lfirst(cell))->nfiltered > filtered->nfiltered)
			filtered = lfirst(cell);
	foreach(cell, variants)
	{
		const Variant *variant = lfirst(cell);

		if (variant->nunfiltered > filtered->nunfiltered &&
			variant->nfiltered < filtered->nfiltered)
		{
			findings_add(findings, SEVERITY_WARNING, "missing-where",
						 coverage->script->statement->place,
						 "statement can lose its WHERE, and then changes every row",
						 variant->path.is_forced ? NULL : parameter_sentence(variant));
			return;
		}
	}
}

static void
check_sorts(Findings *findings, const Variant *variant)
{
	ListCell *cell;

	foreach(cell, variant->constant_sorts)
	{
		const ConstantSort *sort = lfirst(cell);

		findings_add_shared(
			findings, SCOPE_ELEMENT, "order-by-placeholder", sort->place,
			psprintf("ORDER BY #{%s} sorts by a constant, which leaves the rows unsorted",
					 sort->path),
			psprintf(
				"A #{} is a value, never a column.  Write ${%s}, or pick the column in a <choose>.",
				sort->path));
	}
}

static void
check_gaps(Findings *findings, const Coverage *coverage)
{
	Place place = coverage->script->statement->place;
	ListCell *cell;

	foreach(cell, coverage->variants)
	{
		const Variant *variant = lfirst(cell);

		if (variant->utility != NULL)
			findings_add(findings, SEVERITY_WARNING, "not-checked", place,
						 psprintf("only the syntax of %s was checked", variant->utility), NULL);

		/* Rendering stopped early, so that is why later branches were not reached. */
		if (variant->failure != NULL && variant->failure->stage == STAGE_RENDERING)
			return;
	}
	if (coverage->is_cut_short)
		findings_add(findings, SEVERITY_WARNING, "not-checked", place,
					 "statement has too many branches to be fully checked", NULL);
	foreach(cell, coverage->unreached)
		findings_add(findings, SEVERITY_WARNING, "not-checked", ((Branch *) lfirst(cell))->place,
					 "branch was not checked: no parameters were found that reach it",
					 "It may contradict the tests around it or before it.");
}

void
check_sql(Findings *findings, LibraryIndex *index, const Coverage *coverage)
{
	List *variants = list_concat_copy(coverage->variants, coverage->emptied);
	List *errors = NIL;
	ListCell *cell;
	ListCell *fault;

	foreach(cell, coverage->variants)
	{
		const Variant *variant = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (variant->failure != NULL && !is_reported(errors, variant->failure) &&
			check_failure(findings, index, coverage, variant))
			errors = lappend(errors, variant->failure);
		if (variant->path.empty_loop != NULL &&
			bms_is_member(variant->path.empty_loop->number, coverage->passed))
			check_empty_loop(findings, variant);
		check_sorts(findings, variant);
		foreach(fault, variant->unhandled)
			findings_add_fault(findings, lfirst(fault));
	}
	foreach(cell, coverage->emptied)
		check_empty_loop(findings, lfirst(cell));
	check_combinations(findings, coverage, errors);
	check_lost_where(findings, coverage, variants);
	check_gaps(findings, coverage);
}
