/*
 * coverage.c
 *	  Picks combinations of branches, asks the solver for a parameter that takes each, and has the
 *	  SQL for that parameter analysed.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/condition_solver.h"
#include "analyze/coverage.h"

/* Evaluations for the branch that a variant is made for, for a pair, and for each other branch. */
#define FULL_EFFORT 5000
#define PAIR_EFFORT 500
#define LIGHT_EFFORT 100

/* Up to this many branches, each is also tried alone even if it has passed. */
#define FEW_BRANCHES 40

/* A variant costs time in proportion to the branches, so the limit is on their product. */
#define MAX_WORK 200000
#define MAX_VARIANTS 2000
#define MAX_BRANCHES 5000

/* How many of the nearest branches are tried as the one that a failing branch needs. */
#define MAX_COMPANIONS 16

typedef enum Combination
{
	COMBINE_NONE,
	COMBINE_CHOICES, /* a <when> of each <choose>, since their tests often cover all real values */
	COMBINE_ALL,
	COMBINE_UNTAKEN,
	COMBINE_PASSED
} Combination;

static bool
has_room(Coverage *coverage)
{
	int64 count = list_length(coverage->variants) + list_length(coverage->emptied);

	if (count >= MAX_VARIANTS || (count + 1) * list_length(coverage->script->branches) > MAX_WORK)
		coverage->is_cut_short = true;
	return !coverage->is_cut_short;
}

static bool
reach(ScriptInfo *script, const Branch *branch, int effort)
{
	ListCell *cell;

	if (!solver_satisfy(script, branch->requirements, effort))
		return false;
	for (; branch != NULL; branch = branch->parent)
		foreach(cell, branch->own_requirements)
			solver_satisfy(script, lfirst(cell), LIGHT_EFFORT);
	return true;
}

static void
combine_branches(const Coverage *coverage, Combination combination)
{
	ScriptInfo *script = coverage->script;
	ListCell *cell;

	foreach(cell, script->branches)
	{
		const Branch *branch = lfirst(cell);

		if (combination == COMBINE_ALL ||
			(combination == COMBINE_UNTAKEN && !bms_is_member(branch->number, coverage->taken)) ||
			(combination == COMBINE_PASSED && bms_is_member(branch->number, coverage->passed)))
			reach(script, branch, LIGHT_EFFORT);
	}
	foreach(cell, combination != COMBINE_NONE ? script->branches : NIL)
	{
		const Branch *branch = lfirst(cell);

		if (branch->is_choice && branch->condition != NULL)
			solver_satisfy(script, &(Requirement){branch->condition, OUTCOME_TRUE}, LIGHT_EFFORT);
	}
	foreach(cell, script->branches)
	{
		const Branch *branch = lfirst(cell);

		if (branch->condition != NULL && !branch_is_loop(branch))
			solver_satisfy(script, &(Requirement){branch->condition, OUTCOME_FALSE}, LIGHT_EFFORT);
	}
}

/* Whether no variant has been made from the current samples. */
static bool
is_new(const Coverage *coverage)
{
	const ParameterTree *variables = &coverage->script->variables;
	StringInfoData key;
	ListCell *cell;

	initStringInfo(&key);
	appendStringInfoChar(&key, (char) variables->usual_size);
	foreach(cell, variables->all)
		appendBinaryStringInfo(&key, (char *) &((Variable *) lfirst(cell))->sample, sizeof(void *));
	if (table_get(coverage->tried, key.data, key.len) != NULL)
	{
		pfree(key.data);
		return false;
	}
	table_put(coverage->tried, key.data, key.len, key.data);
	return true;
}

static void
add_variant(Coverage *coverage)
{
	Variant *variant;

	if (!is_new(coverage))
		return;
	variant = variant_create(coverage->script);
	coverage->variants = lappend(coverage->variants, variant);
	coverage->taken = bms_add_members(coverage->taken, variant->path.taken);
	if (variant->failure == NULL || variant->failure->stage == STAGE_ANALYSIS)
		coverage->parsed = bms_add_members(coverage->parsed, variant->path.taken);
	if (variant->failure == NULL)
		coverage->passed = bms_add_members(coverage->passed, variant->path.taken);
}

/* Both at once: a value that suffices for the one, such as any but 'X', may not do for the other.
 */
static bool
satisfy_pair(ScriptInfo *script, const Branch *branch, const Branch *companion)
{
	const Requirement *both = companion->requirements;
	const Requirement **tail = &both;

	for (const Requirement *own = branch->requirements; own != NULL; own = own->next)
	{
		Requirement *copy = palloc(sizeof(Requirement));

		*copy = (Requirement){own->condition, own->outcome, companion->requirements};
		*tail = copy;
		tail = &copy->next;
	}
	return solver_satisfy(script, both, PAIR_EFFORT);
}

/* Sets the samples for a variant with the branch and, unless it is NULL, the companion. */
static bool
choose_samples(Coverage *coverage, const Branch *branch, const Branch *companion,
			   Combination combination)
{
	CHECK_FOR_INTERRUPTS();
	if (!has_room(coverage))
		return false;
	parameter_tree_reset(&coverage->script->variables);
	if ((companion != NULL && !satisfy_pair(coverage->script, branch, companion)) ||
		!reach(coverage->script, branch, FULL_EFFORT) ||
		(companion != NULL && !reach(coverage->script, companion, LIGHT_EFFORT)))
		return false;
	combine_branches(coverage, combination);
	return true;
}

static void
try_branch(Coverage *coverage, const Branch *branch, const Branch *companion,
		   Combination combination)
{
	if (choose_samples(coverage, branch, companion, combination))
		add_variant(coverage);
}

/* No choice of branches brings back a table that the statement's own text names. */
static bool
is_hopeless(const Coverage *coverage)
{
	ListCell *cell;

	foreach(cell, coverage->passed ? NIL : coverage->variants)
	{
		const Failure *failure = ((Variant *) lfirst(cell))->failure;

		if (failure->misses_relation && failure->branch->parent == NULL)
			return true;
	}
	return false;
}

/* Whether the branch has got as far as it can. */
static bool
is_settled(const Coverage *coverage, const Branch *branch)
{
	return bms_is_member(branch->number, coverage->passed) ||
		   (bms_is_member(branch->number, coverage->parsed) && is_hopeless(coverage));
}

static void
try_short_loops(Coverage *coverage, const Branch *branch)
{
	if (!choose_samples(coverage, branch, NULL, COMBINE_CHOICES))
		return;
	coverage->script->variables.usual_size = 1;
	add_variant(coverage);
}

/* The branch may need a <when> near it and, at the same time, some branch that is far away. */
static void
try_companion(Coverage *coverage, const Branch *branch, const Branch *companion)
{
	try_branch(coverage, branch, companion, COMBINE_CHOICES);
	if (companion->is_choice && !is_settled(coverage, branch))
		try_branch(coverage, branch, companion, COMBINE_PASSED);
}

static void
try_combinations(Coverage *coverage, const Branch *branch)
{
	static const Combination combinations[] = {COMBINE_CHOICES, COMBINE_PASSED, COMBINE_ALL};
	List *branches = coverage->script->branches;

	for (int i = 0; i < lengthof(combinations) && !is_settled(coverage, branch); i++)
		try_branch(coverage, branch, NULL, combinations[i]);
	if (!is_settled(coverage, branch))
		try_short_loops(coverage, branch);
	for (int i = 1; i <= 2 * MAX_COMPANIONS && !is_settled(coverage, branch); i++)
	{
		int number = branch->number + (i % 2 ? -(i + 1) / 2 : i / 2);

		if (number > 0 && number < list_length(branches))
			try_companion(coverage, branch, list_nth(branches, number));
	}
	if (!coverage->is_cut_short)
		coverage->exhausted = bms_add_member(coverage->exhausted, branch->number);
}

static inline bool
is_taken(const Coverage *coverage, const Branch *branch)
{
	return bms_is_member(branch->number, coverage->taken);
}

static void
try_branches(Coverage *coverage)
{
	List *branches = coverage->script->branches;
	bool few = list_length(branches) <= FEW_BRANCHES;
	ListCell *cell;

	try_branch(coverage, linitial(branches), NULL, COMBINE_NONE);
	try_branch(coverage, linitial(branches), NULL, COMBINE_ALL);
	foreach(cell, branches)
		if (!is_taken(coverage, lfirst(cell)))
			try_branch(coverage, lfirst(cell), NULL, COMBINE_UNTAKEN);
	foreach(cell, branches)
		if (few || !is_settled(coverage, lfirst(cell)))
			try_branch(coverage, lfirst(cell), NULL, COMBINE_NONE);

	/* In a large statement, what is inside a broken branch waits until that is mended. */
	foreach(cell, branches)
	{
		const Branch *branch = lfirst(cell);

		if (is_taken(coverage, branch) && !is_settled(coverage, branch) &&
			(few || branch->parent == NULL || is_settled(coverage, branch->parent)))
			try_combinations(coverage, branch);
	}
}

/* Starts from a variant that passed, so that any failure is the empty loop's. */
static void
try_empty(Coverage *coverage, const Branch *loop)
{
	Requirement requirement = {loop->condition, OUTCOME_NO_ITEMS, loop->parent->requirements};
	ListCell *cell;

	foreach(cell, coverage->variants)
	{
		const Variant *variant = lfirst(cell);

		if (variant->failure != NULL || !variant_takes(variant, loop))
			continue;
		variant_restore(variant, coverage->script);
		if (has_room(coverage) && solver_satisfy(coverage->script, &requirement, FULL_EFFORT))
			coverage->emptied = lappend(coverage->emptied, variant_create(coverage->script));
		return;
	}
}

/* What is inside an unreached branch is not listed again. */
static void
list_unreached(Coverage *coverage)
{
	ListCell *cell;

	for_each_from(cell, coverage->script->branches, 1)
	{
		Branch *branch = lfirst(cell);

		if (!bms_is_member(branch->number, coverage->taken) &&
			bms_is_member(branch->parent->number, coverage->taken) &&
			!solver_rules_out(coverage->script, branch->requirements))
			coverage->unreached = lappend(coverage->unreached, branch);
	}
}

Coverage *
coverage_of(const Statement *statement)
{
	Coverage *coverage = palloc0(sizeof(Coverage));
	ListCell *cell;

	coverage->script = script_info_of(statement);
	coverage->tried = table_new(CurrentMemoryContext);
	coverage->is_cut_short = list_length(coverage->script->branches) > MAX_BRANCHES;
	try_branches(coverage);
	foreach(cell, coverage->script->branches)
		if (branch_is_loop(lfirst(cell)))
			try_empty(coverage, lfirst(cell));
	if (!coverage->is_cut_short)
		list_unreached(coverage);
	return coverage;
}

bool
coverage_is_complete(const Coverage *coverage)
{
	return !coverage->is_cut_short && coverage->unreached == NIL &&
		   bms_equal(coverage->taken, coverage->passed);
}
