/*
 * column_variants.c
 *	  Adds to a statement's coverage each combination of the branches that bear on its columns.
 *
 * Coverage takes every branch once.  That is not enough where one branch chooses a column and
 * another the join that can make it null.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "analyze/column_branches.h"
#include "analyze/column_variants.h"
#include "analyze/condition_solver.h"
#include "analyze/coverage.h"

#define MAX_COMBINATIONS 256
#define COMBINATION_EFFORT 5000

static inline bool
has_passed(const Variant *variant)
{
	return variant->failure == NULL;
}

static inline Outcome
outcome_that_skips(const Branch *branch)
{
	return branch_is_loop(branch) ? OUTCOME_NO_ITEMS : OUTCOME_FALSE;
}

static bool
contradict(const Requirement *some, const Requirement *others)
{
	for (; some != NULL; some = some->next)
		for (const Requirement *other = others; other != NULL; other = other->next)
			if (other->condition == some->condition && other->outcome != some->outcome)
				return true;
	return false;
}

static const Requirement *
join_requirements(const Requirement *some, const Requirement *others)
{
	for (; some != NULL; some = some->next)
		others = requirement_add(some->condition, some->outcome, others);
	return others;
}

/* A Requirement for each way to take or skip the branches; NIL if there are too many. */
static List *
list_combinations(List *branches)
{
	List *combinations = list_make1(NULL);
	ListCell *cell;

	foreach(cell, branches)
	{
		const Branch *branch = lfirst(cell);
		int count = list_length(combinations);

		CHECK_FOR_INTERRUPTS();
		for (int i = 0; branch->condition != NULL && i < count; i++)
		{
			const Requirement *earlier = list_nth(combinations, i);

			if (contradict(branch->requirements, earlier))
				continue;
			lfirst(list_nth_cell(combinations, i)) =
				requirement_add(branch->condition, outcome_that_skips(branch), earlier);
			combinations =
				lappend(combinations, unconstify(Requirement *,
												 join_requirements(branch->requirements, earlier)));
		}
		if (list_length(combinations) > MAX_COMBINATIONS)
			return NIL;
	}
	return combinations;
}

/* Starts from the fullest variant that passed, so that the rest of the SQL has what it needs. */
static List *
try_combinations(const Coverage *coverage, List *combinations)
{
	const Variant *start = NULL;
	List *variants = NIL;
	ListCell *cell;

	foreach(cell, coverage->variants)
		if (has_passed(lfirst(cell)) &&
			(start == NULL || bms_num_members(((Variant *) lfirst(cell))->path.taken) >
								  bms_num_members(start->path.taken)))
			start = lfirst(cell);
	foreach(cell, start != NULL && list_length(combinations) > 1 ? combinations : NIL)
	{
		variant_restore(start, coverage->script);
		if (solver_satisfy(coverage->script, lfirst(cell), COMBINATION_EFFORT))
			variants = lappend(variants, variant_create(coverage->script));
	}
	return variants;
}

/* Whether the SQL has been seen with the branch and without, as far as a call can give either. */
static bool
is_explored(ScriptInfo *script, const Branch *branch, List *variants)
{
	bool passed_with = false;
	bool seen_without = branch->condition == NULL || branch_is_loop(branch);
	ListCell *cell;

	foreach(cell, variants)
	{
		const Variant *variant = lfirst(cell);

		passed_with |= has_passed(variant) && variant_takes(variant, branch);
		seen_without |= variant_takes(variant, branch->parent) && !variant_takes(variant, branch) &&
						(has_passed(variant) || variant->failure->doubt == NULL);
	}
	if (!passed_with)
		return solver_rules_out(script, branch->requirements);
	return seen_without ||
		   solver_rules_out(script, &(Requirement){branch->condition, OUTCOME_FALSE});
}

static bool
is_same_column(const ResultColumns *a, int i, const ResultColumns *b, int j)
{
	return TupleDescAttr(a->descriptor, i)->atttypid == TupleDescAttr(b->descriptor, j)->atttypid &&
		   TupleDescAttr(a->descriptor, i)->atttypmod ==
			   TupleDescAttr(b->descriptor, j)->atttypmod &&
		   strcmp(a->spellings[i], b->spellings[j]) == 0 &&
		   strcmp(NameStr(TupleDescAttr(a->descriptor, i)->attname),
				  NameStr(TupleDescAttr(b->descriptor, j)->attname)) == 0 &&
		   memcmp(&a->facts[i], &b->facts[j], sizeof(ColumnFacts)) == 0;
}

static bool
are_same_sets(List *some, List *others)
{
	ListCell *one;
	ListCell *other;

	CHECK_FOR_INTERRUPTS();
	forboth(one, some, other, others)
	{
		const ResultColumns *a = lfirst(one);
		const ResultColumns *b = lfirst(other);

		if (a->descriptor->natts != b->descriptor->natts)
			return false;
		for (int i = 0; i < a->descriptor->natts; i++)
			if (!is_same_column(a, i, b, i))
				return false;
	}
	return list_length(some) == list_length(others);
}

/* Whether branches only add and remove columns, so that no label ever stands for two kinds. */
static bool
labels_agree(List *alternatives)
{
	Table *first_sets = table_new(CurrentMemoryContext);
	ListCell *cell;

	foreach(cell, alternatives)
	{
		ResultColumns *set = lfirst(cell) ? linitial(lfirst(cell)) : NULL;

		if (list_length(lfirst(cell)) > 1)
			return list_length(alternatives) == 1;
		for (int i = 0; set != NULL && i < set->descriptor->natts; i++)
		{
			void **first = table_enter(first_sets, set->spellings[i], strlen(set->spellings[i]));
			const ResultColumns *earlier = *first = *first ? *first : set;
			bool agrees = false;

			for (int j = 0; j < earlier->descriptor->natts && !agrees; j++)
				agrees = is_same_column(set, i, earlier, j);
			if (!agrees)
				return false;
		}
	}
	return true;
}

static List *
add_result_sets(List *alternatives, const Variant *variant)
{
	List *sets = NIL;
	ListCell *cell;

	foreach(cell, variant->result_sets)
		if (!((ResultColumns *) lfirst(cell))->are_outputs)
			sets = lappend(sets, lfirst(cell));
	foreach(cell, alternatives)
		if (are_same_sets(lfirst(cell), sets))
			return alternatives;
	return lappend(alternatives, sets);
}

/* A variant that fails gives no result.  One with a utility command can return any rows. */
static List *
alternatives_of(List *variants)
{
	List *alternatives = NIL;
	ListCell *cell;

	foreach(cell, variants)
	{
		const Variant *variant = lfirst(cell);

		if (variant->utility != NULL || variant->path.is_incomplete)
			return NIL;
		if (has_passed(variant))
			alternatives = add_result_sets(alternatives, variant);
	}
	return alternatives;
}

/* The variant for a parameter with no more in it than the statement's own <foreach>s need. */
static Variant *
plainest_variant(ScriptInfo *script)
{
	ListCell *cell;

	parameter_tree_reset(&script->variables);
	foreach(cell, ((Branch *) linitial(script->branches))->own_requirements)
		solver_satisfy(script, lfirst(cell), COMBINATION_EFFORT);
	return variant_create(script);
}

static List *
explore(const Coverage *coverage)
{
	List *branches = column_branches_of(coverage->script).branches;
	List *combinations = list_combinations(branches);
	List *variants = list_concat_copy(coverage->variants, coverage->emptied);
	List *alternatives;
	ListCell *cell;

	variants = list_concat(variants, try_combinations(coverage, combinations));
	foreach(cell, branches)
		if (!is_explored(coverage->script, lfirst(cell), variants))
			return NIL;
	alternatives = alternatives_of(variants);
	return combinations != NIL || labels_agree(alternatives) ? alternatives : NIL;
}

/* Where no branch bears on the columns, any variant that passes has those of all. */
static List *
find_alternatives(const Statement *statement)
{
	ScriptInfo *script = script_info_of(statement);
	ColumnBranches bearing = column_branches_of(script);
	Variant *variant;

	if (bearing.has_substitution)
		return NIL;
	if (bearing.branches == NIL && !statement_is_intercepted(statement, INTERCEPT_SQL) &&
		(has_passed(variant = plainest_variant(script)) || !statement->dynamic))
		return alternatives_of(list_make1(variant));
	return explore(coverage_of(statement));
}

List *
column_variants_of(const Statement *statement)
{
	MemoryContext scratch =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis columns", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(scratch);
	List *alternatives = statement->fault == NULL ? find_alternatives(statement) : NIL;
	List *copies = NIL;
	ListCell *cell;

	MemoryContextSwitchTo(caller);
	foreach(cell, alternatives)
	{
		List *sets = NIL;
		ListCell *set;

		foreach(set, (List *) lfirst(cell))
			sets = lappend(sets, result_columns_copy(lfirst(set)));
		copies = lappend(copies, sets);
	}
	MemoryContextDelete(scratch);
	return copies;
}
