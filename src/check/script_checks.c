/*
 * script_checks.c
 *	  Looks at each test, <bind>, ${} and #{} of a statement by itself.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"

#include "check/script_checks.h"
#include "mapper/parameter_class.h"
#include "store/routine.h"
#include "util/subxact.h"
#include "util/words.h"

typedef struct ExpressionCheck
{
	Findings *findings;
	ScriptInfo *script;
	const FormulaUse *use;
} ExpressionCheck;

static void
find_routine(void *routine)
{
	routine_function(routine);
}

static void
check_routine(Findings *findings, Routine *routine, const char *code, Place place)
{
	const ErrorData *error = routine ? subxact_try(find_routine, routine, true) : NULL;

	if (error != NULL)
		findings_add_once(findings, SEVERITY_ERROR, code, place, error->message,
						  "It was registered, and has since been dropped or changed.");
}

void
check_type_handler(Findings *findings, const TypeHandler *handler, Place place)
{
	if (handler == NULL)
		return;
	check_routine(findings, handler->to_sql, "missing-handler", place);
	check_routine(findings, handler->from_sql, "missing-handler", place);
}

static void
warn(const ExpressionCheck *check, const char *code, const char *message, const char *hint)
{
	findings_add_once(check->findings, SEVERITY_WARNING, code, check->use->place, message, hint);
}

static void
check_static(const ExpressionCheck *check, const ExprNode *node)
{
	Routine *routine = registered_static(check->script->statement, node);

	if (routine == NULL && node->builtin == NULL &&
		(node->children != NIL ||
		 !statement_enum_constant(check->script->statement, node->class_name, node->name)))
		findings_add_once(check->findings, SEVERITY_ERROR, "missing-static", check->use->place,
						  psprintf("static %s \"@%s@%s\" is not known",
								   node->kind == EXPR_STATIC_FIELD ? "field" : "method",
								   node->class_name, node->name),
						  "Give it an SQL function with pgbatis.register_static.");
	check_routine(check->findings, routine, "missing-static", check->use->place);
}

/* Without arguments it may be the getter of a bean, which reads a key. */
static void
check_method(const ExpressionCheck *check, const ExprNode *node)
{
	int nargs = list_length(node->children);

	if (nargs > 0 && !method_is_builtin(node))
		findings_add_once(check->findings, SEVERITY_ERROR, "missing-method", check->use->place,
						  psprintf("no value has a method %s() with %d argument%s", node->name,
								   nargs, nargs > 1 ? "s" : ""),
						  "Compute it in SQL, pass its result in the parameter, or call a function "
						  "that you register with pgbatis.register_static.");
}

static inline bool
is_literal(const ExprNode *node, ValueKind kind)
{
	return node->kind == EXPR_LITERAL && node->literal->kind == kind;
}

static inline bool
is_equality(const ExprNode *node)
{
	return node->kind == EXPR_OPERATION && list_length(node->children) == 2 &&
		   (expr_child(node, 1)->joined_by == OPERATOR_EQUAL ||
			expr_child(node, 1)->joined_by == OPERATOR_NOT_EQUAL);
}

static Variable *
variable_at(const ExpressionCheck *check, ExprNode *node)
{
	return variable_refs_of(&check->script->variables, check->script->statement,
							check->use->refs->names, check->use->formula, node)
		->whole;
}

/* JSON has no characters, so only charAt() and another literal give one. */
static bool
may_be_character(const ExprNode *node)
{
	if (node->kind == EXPR_CHAIN)
		node = llast(node->children);
	if (node->kind == EXPR_LITERAL)
		return node->literal->kind != VALUE_STRING;
	return node->kind == EXPR_METHOD && strcmp(node->name, "charAt") == 0;
}

static void
warn_of_character(const ExpressionCheck *check, const ExprNode *literal)
{
	const char *text = value_to_cstring(literal->literal);

	warn(check, "character-literal", psprintf("'%s' is a character, and not a string", text),
		 psprintf("MyBatis compares it by its code, or fails.  Write '%s'.toString().", text));
}

/* The usual cure is "n != '' or n == 0". */
static bool
is_comparison_with_zero(const ExprNode *node, bool at_root, void *context)
{
	return is_equality(node) && is_literal(expr_child(node, 1), VALUE_INT) &&
		   expr_child(node, 1)->literal->integer == 0;
}

static void
check_operand(const ExpressionCheck *check, const ExprNode *literal, ExprNode *other)
{
	const Variable *variable;

	if (is_literal(literal, VALUE_CHAR) && !may_be_character(other))
		warn_of_character(check, literal);
	if (!is_literal(literal, VALUE_STRING) || literal->literal->string.length > 0 ||
		expr_walk(check->use->formula->expression, is_comparison_with_zero, NULL))
		return;

	variable = variable_at(check, other);
	if (variable != NULL && (OidIsValid(variable->type) && !variable->types_differ
								 ? TypeCategory(variable->type) == TYPCATEGORY_NUMERIC
								 : variable->is_number))
		warn(check, "zero-is-empty",
			 psprintf("\"%s\" is a number, and 0 equals ''",
					  variable->name ? variable->name : "item"),
			 "The test takes 0 for a missing value.  Compare only with null.");
}

/* name.equals('A'), 'A'.equals(name) and map.containsKey('A') are never true. */
static void
check_equals(const ExpressionCheck *check, const ExprNode *chain)
{
	for (int i = 1; i < list_length(chain->children); i++)
	{
		const ExprNode *step = expr_child(chain, i);
		const ExprNode *receiver = expr_child(chain, i - 1);

		if (step->kind != EXPR_METHOD || !words_contain("equals containsKey", step->name) ||
			list_length(step->children) != 1)
			continue;
		if (is_literal(receiver, VALUE_CHAR) && !may_be_character(expr_child(step, 0)))
			warn_of_character(check, receiver);
		if (is_literal(expr_child(step, 0), VALUE_CHAR) && !may_be_character(receiver))
			warn_of_character(check, expr_child(step, 0));
	}
}

static bool
check_node(const ExprNode *node, bool at_root, void *context)
{
	const ExpressionCheck *check = context;

	if (node->kind == EXPR_STATIC_CALL || node->kind == EXPR_STATIC_FIELD)
		check_static(check, node);
	else if (node->kind == EXPR_METHOD)
		check_method(check, node);
	else if (node->kind == EXPR_CHAIN)
		check_equals(check, node);
	else if (node->kind == EXPR_ASSIGN && expr_child(node, 0)->kind != EXPR_VARIABLE &&
			 check->use->node != NULL && check->use->node->kind == SCRIPT_IF)
		warn(check, "assignment-in-test",
			 psprintf("test \"%s\" assigns a value", check->use->formula->expression->text),
			 "Compare with \"==\".");
	else if (is_equality(node) && at_root)
	{
		check_operand(check, expr_child(node, 0), expr_child(node, 1));
		check_operand(check, expr_child(node, 1), expr_child(node, 0));
	}
	return false;
}

/* "age > 17" says that age is a number even if no SQL does. */
static bool
note_number(const ExprNode *node, bool at_root, void *context)
{
	const ExprNode *bound;
	Variable *variable;

	if (!at_root || node->kind != EXPR_OPERATION || list_length(node->children) != 2)
		return false;
	bound = expr_child(node, 1);
	if (bound->kind != EXPR_LITERAL || bound->literal->kind < VALUE_INT ||
		bound->literal->kind > VALUE_DECIMAL || bound->joined_by < OPERATOR_LESS ||
		bound->joined_by > OPERATOR_GREATER_EQUAL)
		return false;
	variable = variable_at(context, expr_child(node, 0));
	if (variable != NULL)
		variable->is_number = true;
	return false;
}

static void
walk_formulas(Findings *findings, ScriptInfo *script, ExprVisitor visitor)
{
	ListCell *cell;

	foreach(cell, script->formulas)
	{
		ExpressionCheck check = {findings, script, lfirst(cell)};

		CHECK_FOR_INTERRUPTS();
		if (check.use->formula->expression != NULL)
			expr_walk(check.use->formula->expression, visitor, &check);
	}
}

/* A <bind> that reads only the parameter has the same value each time round. */
static bool
changes_in_loop(const Definition *bind, const Branch *reader)
{
	while (reader != NULL && reader->node != bind->loop)
		reader = reader->parent;
	return reader != NULL && bind->source->reads_definition;
}

static void
check_placeholder(Findings *findings, const Config *config, const PlaceholderUse *use)
{
	const Placeholder *placeholder = use->placeholder;
	const Definition *name = definition_find(use->names, placeholder->path->steps[0].name);

	check_type_handler(findings, placeholder->handler, placeholder->place);
	if (config->mybatis_version < MYBATIS_3_6 && name != NULL && name->kind == DEFINED_BIND &&
		name->loop != NULL && changes_in_loop(name, use->branch))
		findings_add_once(
			findings, SEVERITY_WARNING, "bind-in-foreach", name->node->place,
			psprintf("every #{%s} gets the value that this <bind> had for the last item",
					 name->name),
			"Use the item itself in #{}, and compute the value in SQL.");
}

void
check_script(Findings *findings, ScriptInfo *script)
{
	ListCell *cell;

	foreach(cell, script->faults)
		findings_add_fault(findings, lfirst(cell));
	walk_formulas(findings, script, note_number);
	walk_formulas(findings, script, check_node);
	foreach(cell, script->placeholders)
		check_placeholder(findings, script->statement->config, lfirst(cell));
}
