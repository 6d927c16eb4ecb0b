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
#include "util/words.h"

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

/* Counts the names and the operators in a test, and a method with arguments as too many. */
static bool
count_terms(const ExprNode *node, bool at_root, void *context)
{
	int *count = context;

	if (node->kind == EXPR_OPERATION)
		*count += list_length(node->children) - 1;
	*count += node->kind == EXPR_NAME && at_root;
	return *count > 2 || (node->kind == EXPR_METHOD && node->children != NIL &&
						  !words_contain("equals equalsIgnoreCase containsKey get", node->name));
}

/* Whether it only compares variables with constants, so that their samples try all that matters. */
static bool
is_plain(const Condition *condition)
{
	int count = 0;
	ListCell *cell;

	check_stack_depth();
	foreach(cell, condition->parts)
		if (!is_plain(lfirst(cell)))
			return false;
	return condition->refs == NULL || condition->refs->expression.root == NULL ||
		   !expr_walk(&condition->refs->expression, count_terms, &count);
}

static const char *
text_of(const Condition *condition)
{
	while (condition->parts != NIL)
		condition = linitial(condition->parts);
	return condition->refs != NULL ? condition->refs->expression.text : NULL;
}

/* For a combination that the solver has found no parameter for. */
static bool
is_impossible(const Requirement *combination)
{
	bool all_plain = true;

	for (const Requirement *one = combination; one != NULL; one = one->next)
	{
		const char *text = text_of(one->condition);

		all_plain &= is_plain(one->condition);
		for (const Requirement *other = one->next; text && other != NULL; other = other->next)
			if (other->outcome != one->outcome && text_of(other->condition) != NULL &&
				strcmp(text, text_of(other->condition)) == 0)
				return true;
	}
	return all_plain;
}

static const Variant *
fullest_variant(const Coverage *coverage)
{
	const Variant *fullest = NULL;
	ListCell *cell;

	foreach(cell, coverage->variants)
		if (has_passed(lfirst(cell)) &&
			(fullest == NULL || bms_num_members(((Variant *) lfirst(cell))->path.taken) >
									bms_num_members(fullest->path.taken)))
			fullest = lfirst(cell);
	return fullest;
}

/* Adds to the samples what the statement's own <foreach>s need. */
static Variant *
complete_variant(ScriptInfo *script)
{
	ListCell *cell;

	foreach(cell, ((Branch *) linitial(script->branches))->own_requirements)
		solver_satisfy(script, lfirst(cell), COMBINATION_EFFORT);
	return variant_create(script);
}

/*
 * Each starts from the fullest variant that passed, so that the rest of the SQL has what it needs.
 * Since that may need a join which the combination lacks, it is then tried with no other branch.
 * Returns false if a call may give one that has not been seen.
 */
static bool
try_combinations(const Coverage *coverage, List *combinations, List **variants)
{
	const Variant *start = fullest_variant(coverage);
	ScriptInfo *script = coverage->script;
	ListCell *cell;

	foreach(cell, start != NULL && list_length(combinations) > 1 ? combinations : NIL)
	{
		variant_restore(start, script);
		if (!solver_satisfy(script, lfirst(cell), COMBINATION_EFFORT))
		{
			if (!is_impossible(lfirst(cell)))
				return false;
			continue;
		}
		*variants = lappend(*variants, variant_create(script));
		parameter_tree_reset(&script->variables);
		if (!has_passed(llast(*variants)) &&
			solver_satisfy(script, lfirst(cell), COMBINATION_EFFORT))
			*variants = lappend(*variants, complete_variant(script));
	}
	return true;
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
		   column_facts_are_equal(&a->facts[i], &b->facts[j]);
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

static bool
has_fixed_labels(List *alternatives)
{
	ListCell *cell;
	ListCell *inner;

	foreach(cell, alternatives)
		foreach(inner, (List *) lfirst(cell))
		{
			const ResultColumns *set = lfirst(inner);

			for (int i = 0; i < set->descriptor->natts; i++)
				if (!set->facts[i].has_fixed_label)
					return false;
		}
	return true;
}

/* Which tables are there together depends on all the joins at once. */
static void
forget_tables(List *variants)
{
	ListCell *cell;
	ListCell *inner;

	foreach(cell, variants)
		foreach(inner, ((Variant *) lfirst(cell))->result_sets)
		{
			ResultColumns *set = lfirst(inner);

			for (int i = 0; i < set->descriptor->natts; i++)
				set->facts[i].implies = set->facts[i].needs = 0;
		}
}

static List *
explore(const Coverage *coverage)
{
	ColumnBranches bearing = column_branches_of(coverage->script);
	List *combinations = list_combinations(bearing.branches);
	List *variants = list_concat_copy(coverage->variants, coverage->emptied);
	List *alternatives;
	ListCell *cell;

	if (!try_combinations(coverage, combinations, &variants))
		combinations = NIL;
	foreach(cell, bearing.branches)
		if (!is_explored(coverage->script, lfirst(cell), variants))
			return NIL;
	if (combinations == NIL)
		forget_tables(variants);
	alternatives = alternatives_of(variants);

	/* All have been seen, or none returns rows. */
	if (combinations != NIL || (list_length(alternatives) == 1 && linitial(alternatives) == NIL))
		return alternatives;
	return bearing.are_independent && labels_agree(alternatives) ? alternatives : NIL;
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
	parameter_tree_reset(&script->variables);
	if (bearing.branches == NIL && !statement_is_intercepted(statement, INTERCEPT_SQL) &&
		(has_passed(variant = complete_variant(script)) || !statement->dynamic))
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
	foreach(cell, has_fixed_labels(alternatives) ? alternatives : NIL)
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
