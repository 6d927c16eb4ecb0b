/*
 * condition_solver.c
 *	  A backtracking search through the "and"s and "or"s of tests, and through the sample values
 *	  of the variables that they read.
 *
 * It knows nothing of operators or methods: a part of a test holds if evaluating it says so.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "analyze/condition_solver.h"
#include "util/subxact.h"
#include "value/coerce.h"

/* For deciding the parts that read no variable. */
#define CONSTANT_EFFORT 1000

/* Pointers in the key of one remembered outcome, and bytes in the keys of all. */
#define MAX_KEY_LENGTH 64
#define MAX_OUTCOMES_SIZE (4 * 1024 * 1024)

typedef struct Solver
{
	ScriptInfo *script;
	MemoryContext scratch; /* for one evaluation */
	int effort;			   /* that is left */
} Solver;

typedef struct SampleScope
{
	ExprScope scope;
	Solver *solver;
	const Definition *names;
} SampleScope;

/* A condition and an outcome, and the samples that decide whether it has it. */
typedef struct OutcomeKey
{
	int length; /* may be more than there is room for */
	uintptr_t parts[MAX_KEY_LENGTH];
} OutcomeKey;

typedef struct Evaluation
{
	const Expression *expression;
	ExprScope *scope;
	bool as_test;
	Value *result;
} Evaluation;

static bool satisfy(Solver *solver, const Requirement *requirement);
static SampleScope scope_for(Solver *solver, const VariableRefs *refs);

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
	SampleScope scope = scope_for(solver, name->source);
	Value *source;

	if (name->variable != NULL)
		return variable_value(&solver->script->variables, name->variable);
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
	const SampleScope *scope = (SampleScope *) names;
	ScriptInfo *script = scope->solver->script;
	const Variable *root = script->variables.root;
	const char *database_id = script->statement->config->database_id;
	const Definition *defined = definition_find(scope->names, name);
	const Variable *property;

	if (defined != NULL)
		return defined_value(scope->solver, defined);
	if (strcmp(name, "_databaseId") == 0)
		return database_id ? value_cstring(database_id) : value_null();
	if (strcmp(name, "_parameter") == 0 || root->sample->kind != SAMPLE_USUAL)
		return variable_value(&script->variables, root);
	property = variable_find(&script->variables, root, name);
	return property ? variable_value(&script->variables, property) : value_null();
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

static SampleScope
scope_for(Solver *solver, const VariableRefs *refs)
{
	return (SampleScope){
		{look_up, ignore_assignment, no_static, solver->scratch}, solver, refs->names};
}

static bool
has_outcome(Value *value, Outcome outcome)
{
	int count = value->kind == VALUE_LIST  ? value->list.count
				: value->kind == VALUE_MAP ? value->map.count
										   : -1;

	if (outcome == OUTCOME_TRUE || outcome == OUTCOME_FALSE)
		return coerce_truth(value) == (outcome == OUTCOME_TRUE);
	return outcome == OUTCOME_VALUE || (outcome == OUTCOME_ITEMS ? count > 0 : count == 0);
}

static bool
evaluates_to(Solver *solver, const Condition *condition, Outcome outcome)
{
	SampleScope scope;
	MemoryContext caller;
	Value *value;
	bool result;

	scope = scope_for(solver, condition->refs);
	caller = MemoryContextSwitchTo(solver->scratch);
	value = solver_evaluate(&condition->refs->expression, &scope.scope, condition->is_test);
	result = value != NULL && has_outcome(value, outcome);

	/* OGNL takes most strings for false, which is not what the author of "!flag" has in mind. */
	if (result && outcome == OUTCOME_FALSE && condition->refs->whole != NULL)
		result = value->kind != VALUE_STRING;
	MemoryContextSwitchTo(caller);
	MemoryContextReset(solver->scratch);
	return result;
}

static void
add_samples(OutcomeKey *key, const Variable *variable, bool with_contents)
{
	ListCell *cell;

	if (key->length++ >= MAX_KEY_LENGTH)
		return;
	key->parts[key->length - 1] = (uintptr_t) variable->sample;
	if (!with_contents || variable->sample->kind == SAMPLE_ABSENT ||
		variable->sample->kind == SAMPLE_LITERAL)
		return;
	if (variable->item != NULL)
		add_samples(key, variable->item, true);
	foreach(cell, variable->properties)
		if (key->length <= MAX_KEY_LENGTH)
			add_samples(key, lfirst(cell), true);
}

static bool
leads_to_any(const Variable *variable, List *variables)
{
	ListCell *cell;

	foreach(cell, variables)
		if (((Variable *) lfirst(cell))->parent == variable)
			return true;
	return false;
}

/* The search asks the same few questions again for each variant, at a subtransaction each. */
static bool
holds(Solver *solver, const Condition *condition, Outcome outcome)
{
	ScriptInfo *script = solver->script;
	OutcomeKey key = {3, {(uintptr_t) condition, outcome, script->variables.usual_size}};
	const bool *known;
	char *entry;
	int size;
	bool result;
	ListCell *cell;

	solver->effort--;
	if (condition->assumption != NULL)
		return (condition->assumption->sample->kind == SAMPLE_LITERAL) == (outcome == OUTCOME_TRUE);
	if (condition->refs->is_opaque)
		return outcome != OUTCOME_NO_ITEMS;

	add_samples(&key, script->variables.root, condition->refs->variables == NIL);
	foreach(cell, condition->refs->variables)
		add_samples(&key, lfirst(cell), !leads_to_any(lfirst(cell), condition->refs->variables));
	if (key.length > MAX_KEY_LENGTH)
		return evaluates_to(solver, condition, outcome);
	size = key.length * (int) sizeof(uintptr_t);
	if ((known = table_get(script->outcomes, key.parts, size)) != NULL)
		return *known;

	/* A <bind> is null once the effort has run out. */
	result = evaluates_to(solver, condition, outcome);
	if (solver->effort < 0 || script->outcomes_size > MAX_OUTCOMES_SIZE)
		return result;
	entry = memcpy(MemoryContextAlloc(GetMemoryChunkContext(script), size + 1), key.parts, size);
	entry[size] = (char) result;
	table_put(script->outcomes, entry, size, entry + size);
	script->outcomes_size += size;
	return result;
}

static Variable *
first_unpinned(const Condition *condition)
{
	ListCell *cell;

	if (condition->assumption != NULL)
		return condition->assumption->pinned ? NULL : condition->assumption;
	foreach(cell, condition->refs->variables)
	{
		Variable *variable = lfirst(cell);
		const Variable *parent = variable->parent;

		/* What is inside an absent value or a literal makes no difference. */
		while (parent != NULL && parent->sample->kind != SAMPLE_ABSENT &&
			   parent->sample->kind != SAMPLE_LITERAL)
			parent = parent->parent;
		if (!variable->pinned && parent == NULL)
			return variable;
	}
	return NULL;
}

/*
 * A scalar is unlikely for what is looped over.  So is a string for a flag, and it would mislead:
 * most strings pass both test="flag" and test="!flag".
 */
static bool
is_last_resort(const Variable *variable, const Sample *sample)
{
	if (variable->item != NULL)
		return sample->kind == SAMPLE_LITERAL;
	if (!variable->is_flag || variable->properties != NIL)
		return false;
	return sample->kind == SAMPLE_USUAL ||
		   (sample->kind == SAMPLE_LITERAL && sample->literal->kind == VALUE_STRING);
}

static bool
satisfy_leaf(Solver *solver, const Requirement *requirement)
{
	Variable *variable = first_unpinned(requirement->condition);
	const Sample *before;
	ListCell *cell;

	if (variable == NULL)
		return holds(solver, requirement->condition, requirement->outcome) &&
			   satisfy(solver, requirement->next);

	/* An absent value comes first only where it is likely to be the answer. */
	before = variable->sample;
	variable->pinned = true;
	if ((before->kind != SAMPLE_ABSENT ||
		 (requirement->outcome == OUTCOME_FALSE && variable->properties == NIL)) &&
		satisfy(solver, requirement))
		return true;
	for (int pass = 0; pass < 2; pass++)
		foreach(cell, variable->samples)
		{
			const Sample *sample = variable->sample = lfirst(cell);

			if (is_last_resort(variable, sample) == (pass == 1) &&
				(sample != before || before->kind == SAMPLE_ABSENT) && satisfy(solver, requirement))
				return true;
		}
	variable->sample = before;
	variable->pinned = false;
	return false;
}

static inline Outcome
opposite(Outcome outcome)
{
	return outcome == OUTCOME_TRUE ? OUTCOME_FALSE : OUTCOME_TRUE;
}

static inline bool
needs_all_parts(const Condition *condition, Outcome outcome)
{
	return (condition->kind == EXPR_AND) == (outcome == OUTCOME_TRUE);
}

/* The parts before "last" come out as "earlier", and that one as the requirement says. */
static bool
satisfy_parts(Solver *solver, const Requirement *requirement, int last, Outcome earlier)
{
	Requirement *requirements = palloc((last + 1) * sizeof(Requirement));
	bool met;

	for (int i = 0; i <= last; i++)
		requirements[i] = (Requirement){list_nth(requirement->condition->parts, i),
										i < last ? earlier : requirement->outcome,
										i < last ? &requirements[i + 1] : requirement->next};
	met = satisfy(solver, requirements);
	pfree(requirements);
	return met;
}

static bool
satisfy(Solver *solver, const Requirement *requirement)
{
	const Condition *condition;

	if (requirement == NULL)
		return true;
	if (solver->effort <= 0 || stack_is_too_deep())
		return false;
	CHECK_FOR_INTERRUPTS();

	condition = requirement->condition;
	if (condition->parts == NIL)
		return satisfy_leaf(solver, requirement);
	if (condition->kind == EXPR_NOT)
		return satisfy(solver, &(Requirement){linitial(condition->parts),
											  opposite(requirement->outcome), requirement->next});
	if (needs_all_parts(condition, requirement->outcome))
		return satisfy_parts(solver, requirement, list_length(condition->parts) - 1,
							 requirement->outcome);
	for (int i = 0; i < list_length(condition->parts); i++)
		if (satisfy_parts(solver, requirement, i, opposite(requirement->outcome)))
			return true;
	return false;
}

static Solver
create_solver(ScriptInfo *script, int effort)
{
	return (Solver){
		script, AllocSetContextCreate(CurrentMemoryContext, "pgbatis solver", ALLOCSET_SMALL_SIZES),
		effort};
}

bool
solver_satisfy(ScriptInfo *script, const Requirement *requirements, int effort)
{
	Solver solver = create_solver(script, effort);
	bool met = satisfy(&solver, requirements);

	MemoryContextDelete(solver.scratch);
	return met;
}

static bool
may_hold(Solver *solver, const Condition *condition, Outcome outcome)
{
	bool all = needs_all_parts(condition, outcome);
	ListCell *cell;

	check_stack_depth();
	if (condition->parts == NIL)
		return condition->assumption != NULL || condition->refs->variables != NIL ||
			   condition->refs->reads_definition || holds(solver, condition, outcome);
	if (condition->kind == EXPR_NOT)
		return may_hold(solver, linitial(condition->parts), opposite(outcome));
	foreach(cell, condition->parts)
		if (may_hold(solver, lfirst(cell), outcome) != all)
			return !all;
	return all;
}

bool
solver_rules_out(ScriptInfo *script, const Requirement *requirements)
{
	Solver solver = create_solver(script, CONSTANT_EFFORT);

	while (requirements != NULL &&
		   may_hold(&solver, requirements->condition, requirements->outcome))
		requirements = requirements->next;
	MemoryContextDelete(solver.scratch);
	return requirements != NULL;
}
