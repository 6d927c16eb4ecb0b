/*
 * dry_run.c
 *	  Evaluates tests, collections and ${} on the renderer's behalf, and makes up a value where one
 *	  cannot be computed.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/condition_solver.h"
#include "analyze/dry_run.h"
#include "analyze/stand_ins.h"
#include "mapper/interceptors.h"
#include "util/subxact.h"

/* Each <foreach> around an expression doubles how often it is evaluated.  Marks count as far. */
#define MAX_EVALUATIONS 10000

static void
note_taken(const DryRun *run, const Branch *branch)
{
	MemoryContext caller = MemoryContextSwitchTo(run->keep);

	run->path->taken = bms_add_member(run->path->taken, branch->number);
	MemoryContextSwitchTo(caller);
}

/* Returns NULL if the expression fails or may not be evaluated. */
static Value *
evaluate(const FormulaUse *use, ExprScope *names, bool as_test)
{
	return use->refs->is_opaque ? NULL : solver_evaluate(use->formula->expression, names, as_test);
}

static Value *
guide_test(const DryRun *run, const FormulaUse *use, ExprScope *names)
{
	const Condition *condition = use->branch->condition;
	Value *outcome = value_bool(true);

	if (condition != NULL && (outcome = evaluate(use, names, true)) == NULL)
	{
		run->path->is_forced = true;
		outcome = value_bool(condition->assumption != NULL &&
							 condition->assumption->sample->kind == SAMPLE_LITERAL);
	}
	if (outcome->boolean)
		note_taken(run, use->branch);
	return outcome;
}

static Value *
guide_loop(const DryRun *run, const FormulaUse *use, ExprScope *names)
{
	ScriptPath *path = run->path;
	Value *items = evaluate(use, names, false);

	if (items != NULL && items->kind == VALUE_NULL && use->node->nullable)
		items = value_list(NULL, 0);
	if (items == NULL || (items->kind != VALUE_LIST && items->kind != VALUE_MAP))
	{
		path->is_forced = true;
		path->is_refused |= items != NULL;
		items = value_list(NULL, 0);
		value_list_append(items, value_null());
	}
	if ((items->kind == VALUE_LIST ? items->list.count : items->map.count) > 0)
		note_taken(run, use->branch);
	else if (path->empty_loop == NULL)
		path->empty_loop = use->branch;
	return items;
}

/* Returns the number for its mark. */
static int
note_substitution(const DryRun *run, FormulaUse *use)
{
	MemoryContext caller;
	ListCell *cell;

	foreach(cell, run->path->substitutions)
		if (lfirst(cell) == use)
			return foreach_current_index(cell);
	caller = MemoryContextSwitchTo(run->keep);
	run->path->substitutions = lappend(run->path->substitutions, use);
	MemoryContextSwitchTo(caller);
	return list_length(run->path->substitutions) - 1;
}

FormulaUse *
dry_run_substitution(const DryRun *run, int number)
{
	return number >= 0 && number < list_length(run->path->substitutions)
			   ? list_nth(run->path->substitutions, number)
			   : NULL;
}

static Value *
guide_substitution(const DryRun *run, FormulaUse *use, ExprScope *names)
{
	Value *text = evaluate(use, names, false);

	if (text != NULL && text->kind == VALUE_NULL)
		text = use->refs->variables ? NULL : value_authored(value_cstring(""));
	if (text != NULL)
		text = value_to_string(text);
	if (text == NULL || !text->authored || text->string.authored != NULL)
		text = value_authored(value_cstring(mark_make(note_substitution(run, use))));
	table_put(run->substituted, &use->formula, sizeof(void *), text);
	return text;
}

static Value *
guide_formula(RenderGuide *guide, const ScriptNode *node, const Formula *formula, ExprScope *names)
{
	DryRun *run = (DryRun *) guide;
	FormulaUse *use = script_info_use(run->script, formula);
	Value *value;

	if (++run->nevaluations > MAX_EVALUATIONS)
		ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
				errmsg("loops are nested too deeply to be checked"));
	if (node == NULL)
		return guide_substitution(run, use, names);
	if (node->kind == SCRIPT_IF)
		return guide_test(run, use, names);
	if (node->kind == SCRIPT_FOREACH)
		return guide_loop(run, use, names);
	value = evaluate(use, names, false);
	return value ? value : value_cstring("");
}

static void
note_volatile_interceptors(DryRun *run)
{
	ListCell *cell;

	for (InterceptionPoint point = 0; point < INTERCEPTION_POINTS; point++)
		foreach(cell, run->script->statement->interceptors[point])
			if (interceptor_is_volatile(lfirst(cell), &run->routines))
			{
				run->path->may_write = true;
				run->path->is_incomplete |= point == INTERCEPT_SQL;
			}
}

static void
render(void *arg)
{
	DryRun *run = arg;
	RenderContext context = {&run->where, &run->routines, CurrentMemoryContext, &run->guide};

	/* An expression may assign to a part of the parameter, so this is not the variant's copy. */
	ParameterTree *variables = &run->script->variables;

	note_volatile_interceptors(run);
	run->rendering =
		render_guided(run->script->statement, variable_value(variables, variables->root), &context);
}

ErrorData *
dry_run_render(DryRun *run)
{
	run->guide.evaluate = guide_formula;
	run->routines.memory = CurrentMemoryContext;
	run->substituted = table_new(CurrentMemoryContext);
	run->where.place = &run->script->statement->place;
	note_taken(run, linitial(run->script->branches));
	return subxact_try(render, run, true);
}
