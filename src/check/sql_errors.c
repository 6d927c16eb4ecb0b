/*
 * sql_errors.c
 *	  Tells errors from warnings and from doubts.
 *
 * A failure is an error if it comes with some branch in whatever company that branch was tried.
 * One that other choices of branches avoid is a warning: callers may never make that choice.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "miscadmin.h"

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

static bool
same_failure(const Failure *a, const Failure *b)
{
	return a->place.line == b->place.line && a->branch == b->branch && a->message != NULL &&
		   b->message != NULL && strcmp(a->message, b->message) == 0;
}

/* A variant with an empty loop may fail for that alone. */
static inline bool
is_evidence(const Variant *variant)
{
	return variant->failure == NULL || (variant->empty_loop == NULL && !variant->is_refused &&
										variant->failure->stage != STAGE_RENDERING);
}

/* An empty <otherwise> is no more to blame than a missing one. */
static bool
is_blank(const ScriptNode *node)
{
	return node->children == NIL && node->kind == SCRIPT_IF;
}

/*
 * Whether no variant with the branch has got past the failure.  Where the failure is in the
 * branch's own text, another failure has probably just come first.
 */
static bool
always_comes_with(const Survey *survey, const Failure *failure, const Branch *branch)
{
	bool may_be_hidden =
		branch == failure->branch && (branch->parent != NULL || failure->stage == STAGE_ANALYSIS);
	ListCell *cell;

	if (bms_is_member(branch->number, survey->passed) ||
		(branch->node != NULL && is_blank(branch->node)))
		return false;
	if (!bms_is_member(branch->number, survey->sought) &&
		!(failure->misses_relation && branch == failure->branch))
		return false;
	foreach(cell, survey->variants)
	{
		const Variant *variant = lfirst(cell);
		const Failure *other = variant->failure;

		if (!variant_takes(variant, branch) || !is_evidence(variant) ||
			same_failure(failure, other) || other->stage < failure->stage)
			continue;
		if (!may_be_hidden || other->stage > failure->stage)
			return false;

		/* What a ${} brings may be what was missing. */
		if (other->doubt != NULL && !failure->misses_relation)
			return false;
	}
	return true;
}

static bool
is_certain(const Survey *survey, const Variant *variant)
{
	int number = -1;

	while ((number = bms_next_member(variant->taken, number)) >= 0)
		if (always_comes_with(survey, variant->failure,
							  list_nth(survey->outline->branches, number)))
			return true;
	return false;
}

static void
report_doubt(Report *report, const Failure *failure)
{
	report_add(report, SEVERITY_WARNING, "not-checked", failure->place,
			   psprintf("SQL was not checked past this: %s", failure->message), failure->doubt);
}

static void
report_empty_loop(Report *report, const Variant *variant)
{
	const Branch *loop = variant->empty_loop;

	if (loop == NULL || variant->failure == NULL || variant->failure->doubt != NULL ||
		variant->failure->stage == STAGE_RENDERING)
		return;
	report_add(report, SEVERITY_WARNING, "empty-foreach", loop->place,
			   psprintf("SQL is not valid when \"%s\" is empty",
						expr_text(loop->node->formula.expression)),
			   "Test its size in an <if>, or write = ANY(#{...}) in place of IN and <foreach>.");
}

/* Returns the finding if it is an error. */
static Finding *
report_failure(Report *report, const Survey *survey, const Variant *variant)
{
	const Failure *failure = variant->failure;

	if (failure->code == NULL || failure->message == NULL)
		return NULL;
	if (failure->doubt != NULL)
		report_doubt(report, failure);
	else if (failure->stage != STAGE_RENDERING && !is_evidence(variant))
		return NULL;
	else if (failure->stage == STAGE_RENDERING || is_certain(survey, variant))
		return report_add(report, SEVERITY_ERROR, failure->code, failure->place, failure->message,
						  failure->hint);
	return NULL;
}

static bool
is_reported(List *failures, const Failure *failure)
{
	ListCell *cell;

	foreach(cell, failures)
		if (same_failure(lfirst(cell), failure))
			return true;
	return false;
}

/* One example is enough: the same mistake often shows in every branch. */
static void
report_combination(Report *report, const Survey *survey, List *errors)
{
	const Variant *example = NULL;
	ListCell *cell;

	foreach(cell, survey->variants)
	{
		const Variant *variant = lfirst(cell);
		const Failure *failure = variant->failure;

		if (failure != NULL && failure->doubt == NULL && is_evidence(variant) &&
			!is_reported(errors, failure) &&
			(errors == NIL || bms_is_subset(variant->taken, survey->passed)) &&
			(example == NULL || (example->is_forced && !variant->is_forced)))
			example = variant;
	}
	if (example == NULL)
		return;
	if (example->is_forced)
		report_add(report, SEVERITY_WARNING, "not-checked", example->failure->place,
				   psprintf("SQL fails if tests that cannot be evaluated here go a certain way: %s",
							example->failure->message),
				   "The tests may exclude that.");
	else
		report_add(report, SEVERITY_WARNING, "fragile-sql", example->failure->place,
				   psprintf("SQL fails for some choice of branches: %s", example->failure->message),
				   parameter_sentence(example));
}

static void
report_lost_where(Report *report, const Survey *survey, List *variants)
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
			report_add(report, SEVERITY_WARNING, "missing-where", survey->outline->statement->place,
					   "statement can lose its WHERE, and then changes every row",
					   variant->is_forced ? NULL : parameter_sentence(variant));
			return;
		}
	}
}

static void
report_blanks(Report *report, const Survey *survey)
{
	const FormulaUse *first = NULL;
	ListCell *cell;
	ListCell *blank;

	foreach(cell, survey->variants)
	{
		const Variant *variant = lfirst(cell);
		bool stopped = variant->failure != NULL && variant->failure->message == NULL;

		if (first == NULL && variant->blanks != NIL && (stopped || variant->has_blank_code))
			first = linitial(variant->blanks);
		foreach(blank, survey->outline->statement->raw_substitution ? variant->blanks : NIL)
		{
			const FormulaUse *use = lfirst(blank);

			if (use->formula->expression != NULL)
				report_once(
					report, SEVERITY_WARNING, "raw-substitution", use->place,
					psprintf("${%s} lets a caller write any SQL", use->formula->expression->text),
					"Use #{}, or load the mapper without raw_substitution.");
		}
	}
	if (first != NULL)
		report_add(report, SEVERITY_WARNING, "not-checked", first->place,
				   survey_is_complete(survey) ? "SQL was checked only around its ${}"
											  : "SQL was not fully checked, because of its ${}",
				   NULL);
}

static void
report_gaps(Report *report, const Survey *survey)
{
	Place place = survey->outline->statement->place;
	ListCell *cell;

	foreach(cell, survey->variants)
	{
		const Variant *variant = lfirst(cell);

		if (variant->utility != NULL)
			report_add(report, SEVERITY_WARNING, "not-checked", place,
					   psprintf("only the syntax of %s was checked", variant->utility), NULL);

		/* Rendering stopped early, so that is why later branches were not reached. */
		if (variant->failure != NULL && variant->failure->stage == STAGE_RENDERING)
			return;
	}
	if (survey->is_cut_short)
		report_add(report, SEVERITY_WARNING, "not-checked", place,
				   "statement has too many branches to be fully checked", NULL);
	foreach(cell, survey->unreached)
		report_add(report, SEVERITY_WARNING, "not-checked", ((Branch *) lfirst(cell))->place,
				   "branch was not checked: no parameters were found that reach it",
				   "It may contradict the tests around it or before it.");
}

List *
verdict_report(Report *report, const Survey *survey)
{
	List *variants = list_concat_copy(survey->variants, survey->emptied);
	List *errors = NIL;
	List *missing_tables = NIL;
	ListCell *cell;
	ListCell *fault;

	foreach(cell, survey->variants)
	{
		const Variant *variant = lfirst(cell);
		Finding *error = variant->failure && !is_reported(errors, variant->failure)
							 ? report_failure(report, survey, variant)
							 : NULL;

		CHECK_FOR_INTERRUPTS();
		if (error != NULL)
			errors = lappend(errors, variant->failure);
		if (error != NULL && variant->failure->misses_relation)
			missing_tables = lappend(missing_tables, error);
		if (variant->empty_loop != NULL &&
			bms_is_member(variant->empty_loop->number, survey->passed))
			report_empty_loop(report, variant);
		foreach(fault, variant->unhandled)
			report_fault(report, lfirst(fault));
	}
	foreach(cell, survey->emptied)
		report_empty_loop(report, lfirst(cell));
	report_combination(report, survey, errors);
	report_lost_where(report, survey, variants);
	report_blanks(report, survey);
	report_gaps(report, survey);
	return missing_tables;
}
