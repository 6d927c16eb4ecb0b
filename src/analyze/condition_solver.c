/*
 * condition_solver.c
 *	  Backtracks through the "and"s and "or"s of tests, and through the guesses of their variables.
 *
 * It knows nothing of operators or methods: a part of a test holds if evaluating it says so.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "analyze/condition_solver.h"
#include "executor/parameter_types.h"
#include "util/subxact.h"
#include "value/coerce.h"

/* For deciding the parts that read no variable. */
#define CONSTANT_EFFORT 1000

typedef struct Solver
{
	Outline *outline;
	MemoryContext scratch; /* for one evaluation */
	int effort;			   /* that is left */
} Solver;

typedef struct GuessScope
{
	ExprScope scope;
	Solver *solver;
	const Definition *names;
} GuessScope;

typedef struct Evaluation
{
	const Expression *expression;
	ExprScope *scope;
	bool as_test;
	Value *result;
} Evaluation;

static bool meet(Solver *solver, const Goal *goal);
static GuessScope scope_for(Solver *solver, const Reading *reading);

static void
run_evaluation(void *arg)
{
	Evaluation *evaluation = arg;

	evaluation->result = evaluation->as_test
							 ? value_bool(expr_test(evaluation->expression, evaluation->scope))
							 : expr_evaluate(evaluation->expression, evaluation->scope);
}

Value *
solver_evaluate(const Expression *expression, ExprScope *scope, bool as_test)
{
	Evaluation evaluation = {expression, scope, as_test};

	return subxact_try(run_evaluation, &evaluation, true) ? NULL : evaluation.result;
}

static Value *
defined_value(Solver *solver, const Definition *name)
{
	GuessScope scope = scope_for(solver, name->source);
	Value *source;

	if (name->variable != NULL)
		return variable_value(&solver->outline->variables, name->variable);
	if (name->kind == DEFINED_INDEX)
		return value_integer(0);

	/* Binds that each read the one before twice would take exponential time. */
	check_stack_depth();
	if (--solver->effort < 0)
		return value_null();
	source = expr_evaluate(&name->source->expression, &scope.scope);
	if (name->kind == DEFINED_BIND)
		return source;
	return source->kind == VALUE_LIST && source->list.count > 0 ? source->list.items[0]
																: value_null();
}

static Value *
look_up(ExprScope *names, const char *name, int length)
{
	const GuessScope *scope = (GuessScope *) names;
	Outline *outline = scope->solver->outline;
	const Variable *root = outline->variables.root;
	const char *database_id = outline->statement->config->database_id;
	const Definition *defined = definition_find(scope->names, name);
	const Variable *property;

	if (defined != NULL)
		return defined_value(scope->solver, defined);
	if (strcmp(name, "_databaseId") == 0)
		return database_id ? value_cstring(database_id) : value_null();
	if (strcmp(name, "_parameter") == 0 || root->guess->kind != GUESS_USUAL)
		return variable_value(&outline->variables, root);
	property = variable_find(&outline->variables, root, name);
	return property ? variable_value(&outline->variables, property) : value_null();
}

static void
ignore_assignment(ExprScope *scope, const char *name, int length, Value *value)
{
}

/* An expression with a registered static is opaque, and is never evaluated. */
static Value *
no_static(ExprScope *scope, const char *class_name, const char *member, Value **args, int nargs)
{
	return NULL;
}

static GuessScope
scope_for(Solver *solver, const Reading *reading)
{
	return (GuessScope){
		{look_up, ignore_assignment, no_static, solver->scratch}, solver, reading->names};
}

static bool
is_wanted(Value *value, Want want)
{
	int count = value->kind == VALUE_LIST  ? value->list.count
				: value->kind == VALUE_MAP ? value->map.count
										   : -1;

	if (want == WANT_TRUE || want == WANT_FALSE)
		return coerce_truth(value) == (want == WANT_TRUE);
	return want == WANT_VALUE || (want == WANT_ITEMS ? count > 0 : count == 0);
}

static bool
holds(Solver *solver, const Condition *condition, Want want)
{
	GuessScope scope;
	MemoryContext caller;
	Value *value;
	bool result;

	solver->effort--;
	if (condition->outcome != NULL)
		return (condition->outcome->guess->kind == GUESS_LITERAL) == (want == WANT_TRUE);
	if (condition->reading->is_opaque)
		return want != WANT_NO_ITEMS;

	scope = scope_for(solver, condition->reading);
	caller = MemoryContextSwitchTo(solver->scratch);
	value = solver_evaluate(&condition->reading->expression, &scope.scope, condition->is_test);
	result = value != NULL && is_wanted(value, want);
	MemoryContextSwitchTo(caller);
	MemoryContextReset(solver->scratch);
	return result;
}

static Variable *
first_unpinned(const Condition *condition)
{
	ListCell *cell;

	if (condition->outcome != NULL)
		return condition->outcome->pinned ? NULL : condition->outcome;
	foreach(cell, condition->reading->variables)
	{
		Variable *variable = lfirst(cell);
		const Variable *parent = variable->parent;

		/* What is inside an absent value or a literal makes no difference. */
		while (parent != NULL && parent->guess->kind != GUESS_ABSENT &&
			   parent->guess->kind != GUESS_LITERAL)
			parent = parent->parent;
		if (!variable->pinned && parent == NULL)
			return variable;
	}
	return NULL;
}

static bool
meet_by_guessing(Solver *solver, const Goal *goal)
{
	Variable *variable = first_unpinned(goal->condition);
	const Guess *before;
	ListCell *cell;

	if (variable == NULL)
		return holds(solver, goal->condition, goal->want) && meet(solver, goal->next);

	/* An absent value comes first only where it is likely to be the answer. */
	before = variable->guess;
	variable->pinned = true;
	if ((before->kind != GUESS_ABSENT ||
		 (goal->want == WANT_FALSE && variable->properties == NIL)) &&
		meet(solver, goal))
		return true;
	/* What is looped over is a scalar only as a last resort. */
	for (int pass = 0; pass < 2; pass++)
		foreach(cell, variable->guesses)
		{
			const Guess *guess = variable->guess = lfirst(cell);
			bool is_late = guess->kind == GUESS_LITERAL && variable->item != NULL;

			if (is_late == (pass == 1) && (guess != before || before->kind == GUESS_ABSENT) &&
				meet(solver, goal))
				return true;
		}
	variable->guess = before;
	variable->pinned = false;
	return false;
}

static inline Want
opposite(Want want)
{
	return want == WANT_TRUE ? WANT_FALSE : WANT_TRUE;
}

static inline bool
needs_all_parts(const Condition *condition, Want want)
{
	return (condition->kind == EXPR_AND) == (want == WANT_TRUE);
}

/* The parts before "last" come out as "earlier", and that one as the goal wants. */
static bool
meet_parts(Solver *solver, const Goal *goal, int last, Want earlier)
{
	Goal *goals = palloc((last + 1) * sizeof(Goal));
	bool met;

	for (int i = 0; i <= last; i++)
		goals[i] = (Goal){list_nth(goal->condition->parts, i), i < last ? earlier : goal->want,
						  i < last ? &goals[i + 1] : goal->next};
	met = meet(solver, goals);
	pfree(goals);
	return met;
}

static bool
meet(Solver *solver, const Goal *goal)
{
	const Condition *condition;

	if (goal == NULL)
		return true;
	if (solver->effort <= 0 || stack_is_too_deep())
		return false;
	CHECK_FOR_INTERRUPTS();

	condition = goal->condition;
	if (condition->parts == NIL)
		return meet_by_guessing(solver, goal);
	if (condition->kind == EXPR_NOT)
		return meet(solver, &(Goal){linitial(condition->parts), opposite(goal->want), goal->next});
	if (needs_all_parts(condition, goal->want))
		return meet_parts(solver, goal, list_length(condition->parts) - 1, goal->want);
	for (int i = 0; i < list_length(condition->parts); i++)
		if (meet_parts(solver, goal, i, opposite(goal->want)))
			return true;
	return false;
}

static Solver
create_solver(Outline *outline, int effort)
{
	return (Solver){
		outline,
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis solver", ALLOCSET_SMALL_SIZES),
		effort};
}

bool
solver_meet(Outline *outline, const Goal *goals, int effort)
{
	Solver solver = create_solver(outline, effort);
	bool met = meet(&solver, goals);

	MemoryContextDelete(solver.scratch);
	return met;
}

static bool
may_hold(Solver *solver, const Condition *condition, Want want)
{
	bool all = needs_all_parts(condition, want);
	ListCell *cell;

	check_stack_depth();
	if (condition->parts == NIL)
		return condition->outcome != NULL || condition->reading->variables != NIL ||
			   condition->reading->reads_definition || holds(solver, condition, want);
	if (condition->kind == EXPR_NOT)
		return may_hold(solver, linitial(condition->parts), opposite(want));
	foreach(cell, condition->parts)
		if (may_hold(solver, lfirst(cell), want) != all)
			return !all;
	return all;
}

bool
solver_rules_out(Outline *outline, const Goal *goals)
{
	Solver solver = create_solver(outline, CONSTANT_EFFORT);

	while (goals != NULL && may_hold(&solver, goals->condition, goals->want))
		goals = goals->next;
	MemoryContextDelete(solver.scratch);
	return goals != NULL;
}
