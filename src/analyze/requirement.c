/*
 * requirement.c
 *	  Takes tests apart into conditions, and gives the variables in each the sample values that
 *	  might decide it.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/requirement.h"

Condition *
condition_of_value(const VariableRefs *refs)
{
	Condition *condition = palloc0(sizeof(Condition));
	ListCell *cell;

	condition->refs = refs;
	foreach(cell, refs->variables)
		variable_add_samples(lfirst(cell), refs->literals);
	return condition;
}

static Condition *
split_test(ParameterTree *variables, const Statement *statement, const Definition *names,
		   const Formula *formula, ExprNode *node)
{
	Condition *condition;
	ListCell *cell;

	check_stack_depth();
	if (node->kind != EXPR_AND && node->kind != EXPR_OR && node->kind != EXPR_NOT)
	{
		const VariableRefs *refs = variable_refs_of(variables, statement, names, formula, node);

		if (refs->whole != NULL)
			refs->whole->is_flag = true;
		return condition_of_value(refs);
	}

	condition = palloc0(sizeof(Condition));
	condition->kind = node->kind;
	foreach(cell, node->children)
		condition->parts = lappend(condition->parts,
								   split_test(variables, statement, names, formula, lfirst(cell)));
	return condition;
}

/* Tests that cannot be evaluated have the same outcome if they have the same text. */
Condition *
condition_of_test(ParameterTree *variables, const Statement *statement, const Formula *formula,
				  const VariableRefs *refs)
{
	Condition *condition;
	ListCell *cell;

	if (refs->is_opaque)
	{
		condition = palloc0(sizeof(Condition));
		condition->assumption = variable_assumption(
			variables, formula->fault ? formula->fault->message : formula->expression->text);
		return condition;
	}
	foreach(cell, refs->variables)
		((Variable *) lfirst(cell))->is_tested = true;
	condition = split_test(variables, statement, refs->names, formula, formula->expression->root);
	condition->is_test = true;
	return condition;
}

Requirement *
requirement_add(const Condition *condition, Outcome outcome, const Requirement *next)
{
	Requirement *requirement = palloc(sizeof(Requirement));

	*requirement = (Requirement){condition, outcome, next};
	return requirement;
}
