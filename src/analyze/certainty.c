/*
 * certainty.c
 *	  Compares the failures of a statement's variants with each other.
 */
#include "postgres.h"

#include "analyze/certainty.h"

bool
failures_are_same(const Failure *a, const Failure *b)
{
	return a->place.line == b->place.line && a->branch == b->branch && a->message != NULL &&
		   b->message != NULL && strcmp(a->message, b->message) == 0;
}

bool
variant_is_evidence(const Variant *variant)
{
	return variant->failure == NULL ||
		   (variant->path.empty_loop == NULL && !variant->path.is_refused &&
			variant->failure->stage != STAGE_RENDERING);
}

/* An empty <otherwise> is no more to blame than a missing one. */
static bool
is_empty_branch(const ScriptNode *node)
{
	return node->children == NIL && node->kind == SCRIPT_IF;
}

/*
 * Whether no variant with the branch has got past the failure.  Where the failure is in the
 * branch's own text, another failure has probably just come first.
 */
static bool
always_comes_with(const Coverage *coverage, const Failure *failure, const Branch *branch)
{
	bool may_be_hidden =
		branch == failure->branch && (branch->parent != NULL || failure->stage == STAGE_ANALYSIS);
	ListCell *cell;

	if (bms_is_member(branch->number, coverage->passed) ||
		(branch->node != NULL && is_empty_branch(branch->node)))
		return false;
	if (!bms_is_member(branch->number, coverage->exhausted) &&
		!(failure->misses_relation && branch == failure->branch))
		return false;
	foreach(cell, coverage->variants)
	{
		const Variant *variant = lfirst(cell);
		const Failure *other = variant->failure;

		if (!variant_takes(variant, branch) || !variant_is_evidence(variant) ||
			failures_are_same(failure, other) || other->stage < failure->stage)
			continue;
		if (!may_be_hidden || other->stage > failure->stage)
			return false;

		/* What a ${} brings may be what was missing. */
		if (other->doubt != NULL && !failure->misses_relation)
			return false;
	}
	return true;
}

bool
failure_is_certain(const Coverage *coverage, const Variant *variant)
{
	int number = -1;

	if (variant->failure->stage == STAGE_RENDERING || !variant_is_evidence(variant))
		return variant->failure->stage == STAGE_RENDERING;
	while ((number = bms_next_member(variant->path.taken, number)) >= 0)
		if (always_comes_with(coverage, variant->failure,
							  list_nth(coverage->script->branches, number)))
			return true;
	return false;
}
