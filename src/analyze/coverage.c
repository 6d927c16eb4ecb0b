/*
 * coverage.c
 *	  Sets goals for the solver, and makes a variant of each answer.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/condition_solver.h"
#include "analyze/coverage.h"

/* Evaluations for the branch that a variant is made for, and for each that may come along. */
#define FULL_EFFORT 5000
#define LIGHT_EFFORT 100

/* Up to this many branches, each is also tried alone even if it has passed. */
#define FEW_BRANCHES 40

/* A variant costs time in proportion to the branches, so the limit is on their product. */
#define MAX_WORK 200000
#define MAX_VARIANTS 2000
#define MAX_BRANCHES 5000

/* How many of the nearest branches are tried as the one that a failing branch needs. */
#define MAX_COMPANIONS 16

typedef enum Company
{
	COMPANY_NONE,
	COMPANY_CHOICES, /* a <when> of each <choose>, since their tests often cover all real values */
	COMPANY_ALL,
	COMPANY_UNTAKEN,
	COMPANY_PASSED
} Company;

static bool
has_room(Survey *survey)
{
	int64 count = list_length(survey->variants) + list_length(survey->emptied);

	if (count >= MAX_VARIANTS || (count + 1) * list_length(survey->outline->branches) > MAX_WORK)
		survey->is_cut_short = true;
	return !survey->is_cut_short;
}

static bool
reach(Outline *outline, const Branch *branch, int effort)
{
	ListCell *cell;

	if (!solver_meet(outline, branch->goals, effort))
		return false;
	for (; branch != NULL; branch = branch->parent)
		foreach(cell, branch->needs)
			solver_meet(outline, lfirst(cell), LIGHT_EFFORT);
	return true;
}

static void
gather_company(const Survey *survey, Company company)
{
	Outline *outline = survey->outline;
	ListCell *cell;

	foreach(cell, outline->branches)
	{
		const Branch *branch = lfirst(cell);

		if (company == COMPANY_ALL ||
			(company == COMPANY_UNTAKEN && !bms_is_member(branch->number, survey->taken)) ||
			(company == COMPANY_PASSED && bms_is_member(branch->number, survey->passed)))
			reach(outline, branch, LIGHT_EFFORT);
	}
	foreach(cell, company != COMPANY_NONE ? outline->branches : NIL)
	{
		const Branch *branch = lfirst(cell);

		if (branch->is_choice && branch->condition != NULL)
			solver_meet(outline, &(Goal){branch->condition, WANT_TRUE}, LIGHT_EFFORT);
	}
	foreach(cell, outline->branches)
	{
		const Branch *branch = lfirst(cell);

		if (branch->condition != NULL && !branch_is_loop(branch))
			solver_meet(outline, &(Goal){branch->condition, WANT_FALSE}, LIGHT_EFFORT);
	}
}

/* Whether no variant has been made from the current guesses. */
static bool
is_new(const Survey *survey)
{
	const Variables *variables = &survey->outline->variables;
	StringInfoData key;
	ListCell *cell;

	initStringInfo(&key);
	appendStringInfoChar(&key, (char) variables->usual_size);
	foreach(cell, variables->all)
		appendBinaryStringInfo(&key, (char *) &((Variable *) lfirst(cell))->guess, sizeof(void *));
	if (table_get(survey->tried, key.data, key.len) != NULL)
	{
		pfree(key.data);
		return false;
	}
	table_put(survey->tried, key.data, key.len, key.data);
	return true;
}

static void
add_variant(Survey *survey)
{
	Variant *variant;

	if (!is_new(survey))
		return;
	variant = variant_create(survey->outline);
	survey->variants = lappend(survey->variants, variant);
	survey->taken = bms_add_members(survey->taken, variant->taken);
	if (variant->failure == NULL || variant->failure->stage == STAGE_ANALYSIS)
		survey->parsed = bms_add_members(survey->parsed, variant->taken);
	if (variant->failure == NULL)
		survey->passed = bms_add_members(survey->passed, variant->taken);
}

/* Sets the guesses for a variant with the branch and, unless it is NULL, the companion. */
static bool
aim_at(Survey *survey, const Branch *branch, const Branch *companion, Company company)
{
	CHECK_FOR_INTERRUPTS();
	if (!has_room(survey))
		return false;
	variables_reset(&survey->outline->variables);
	if (!reach(survey->outline, branch, FULL_EFFORT) ||
		(companion != NULL && !reach(survey->outline, companion, LIGHT_EFFORT)))
		return false;
	gather_company(survey, company);
	return true;
}

static void
try_branch(Survey *survey, const Branch *branch, const Branch *companion, Company company)
{
	if (aim_at(survey, branch, companion, company))
		add_variant(survey);
}

/* No choice of branches brings back a table that the statement's own text names. */
static bool
is_hopeless(const Survey *survey)
{
	ListCell *cell;

	foreach(cell, survey->passed ? NIL : survey->variants)
	{
		const Failure *failure = ((Variant *) lfirst(cell))->failure;

		if (failure->misses_relation && failure->branch->parent == NULL)
			return true;
	}
	return false;
}

/* Whether the branch has got as far as it can. */
static bool
is_settled(const Survey *survey, const Branch *branch)
{
	return bms_is_member(branch->number, survey->passed) ||
		   (bms_is_member(branch->number, survey->parsed) && is_hopeless(survey));
}

static void
try_short_loops(Survey *survey, const Branch *branch)
{
	if (!aim_at(survey, branch, NULL, COMPANY_CHOICES))
		return;
	survey->outline->variables.usual_size = 1;
	add_variant(survey);
}

static void
seek_company(Survey *survey, const Branch *branch)
{
	static const Company companies[] = {COMPANY_CHOICES, COMPANY_PASSED, COMPANY_ALL};
	List *branches = survey->outline->branches;

	for (int i = 0; i < lengthof(companies) && !is_settled(survey, branch); i++)
		try_branch(survey, branch, NULL, companies[i]);
	if (!is_settled(survey, branch))
		try_short_loops(survey, branch);
	for (int i = 1; i <= 2 * MAX_COMPANIONS && !is_settled(survey, branch); i++)
	{
		int number = branch->number + (i % 2 ? -(i + 1) / 2 : i / 2);

		if (number > 0 && number < list_length(branches))
			try_branch(survey, branch, list_nth(branches, number), COMPANY_CHOICES);
	}
	if (!survey->is_cut_short)
		survey->sought = bms_add_member(survey->sought, branch->number);
}

static inline bool
is_taken(const Survey *survey, const Branch *branch)
{
	return bms_is_member(branch->number, survey->taken);
}

static void
try_branches(Survey *survey)
{
	List *branches = survey->outline->branches;
	bool few = list_length(branches) <= FEW_BRANCHES;
	ListCell *cell;

	try_branch(survey, linitial(branches), NULL, COMPANY_NONE);
	try_branch(survey, linitial(branches), NULL, COMPANY_ALL);
	foreach(cell, branches)
		if (!is_taken(survey, lfirst(cell)))
			try_branch(survey, lfirst(cell), NULL, COMPANY_UNTAKEN);
	foreach(cell, branches)
		if (few || !is_settled(survey, lfirst(cell)))
			try_branch(survey, lfirst(cell), NULL, COMPANY_NONE);

	/* In a large statement, what is inside a broken branch waits until that is mended. */
	foreach(cell, branches)
	{
		const Branch *branch = lfirst(cell);

		if (is_taken(survey, branch) && !is_settled(survey, branch) &&
			(few || branch->parent == NULL || is_settled(survey, branch->parent)))
			seek_company(survey, branch);
	}
}

/* Starts from a variant that passed, so that any failure is the empty loop's. */
static void
try_empty(Survey *survey, const Branch *loop)
{
	Goal goal = {loop->condition, WANT_NO_ITEMS, loop->parent->goals};
	ListCell *cell;

	foreach(cell, survey->variants)
	{
		const Variant *variant = lfirst(cell);

		if (variant->failure != NULL || !variant_takes(variant, loop))
			continue;
		variant_restore(variant, survey->outline);
		if (has_room(survey) && solver_meet(survey->outline, &goal, FULL_EFFORT))
			survey->emptied = lappend(survey->emptied, variant_create(survey->outline));
		return;
	}
}

/* What is inside an unreached branch is not listed again. */
static void
list_unreached(Survey *survey)
{
	ListCell *cell;

	for_each_from(cell, survey->outline->branches, 1)
	{
		Branch *branch = lfirst(cell);

		if (!bms_is_member(branch->number, survey->taken) &&
			bms_is_member(branch->parent->number, survey->taken) &&
			!solver_rules_out(survey->outline, branch->goals))
			survey->unreached = lappend(survey->unreached, branch);
	}
}

Survey *
survey_statement(const Statement *statement)
{
	Survey *survey = palloc0(sizeof(Survey));
	ListCell *cell;

	survey->outline = outline_create(statement);
	survey->tried = table_new(CurrentMemoryContext);
	survey->is_cut_short = list_length(survey->outline->branches) > MAX_BRANCHES;
	try_branches(survey);
	foreach(cell, survey->outline->branches)
		if (branch_is_loop(lfirst(cell)))
			try_empty(survey, lfirst(cell));
	if (!survey->is_cut_short)
		list_unreached(survey);
	return survey;
}

bool
survey_is_complete(const Survey *survey)
{
	return !survey->is_cut_short && survey->unreached == NIL &&
		   bms_equal(survey->taken, survey->passed);
}
