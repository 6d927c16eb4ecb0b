/*
 * script_checks.c
 *	  Looks at each expression and placeholder of a script.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"

#include "check/script_checks.h"
#include "executor/parameter_types.h"
#include "store/registry.h"
#include "util/subxact.h"
#include "util/words.h"

typedef struct Lint
{
	Report *report;
	Outline *outline;
	const FormulaUse *use;
} Lint;

static void
find_routine(void *routine)
{
	routine_function(routine);
}

static void
lint_routine(Report *report, Routine *routine, const char *code, Place place)
{
	const ErrorData *error = routine ? subxact_try(find_routine, routine, true) : NULL;

	if (error != NULL)
		report_once(report, SEVERITY_ERROR, code, place, error->message,
					"It was registered, and has since been dropped or changed.");
}

void
lint_handler(Report *report, const TypeHandler *handler, Place place)
{
	if (handler == NULL)
		return;
	lint_routine(report, handler->to_sql, "missing-handler", place);
	lint_routine(report, handler->from_sql, "missing-handler", place);
}

Fault *
lint_handler_for(const TypeHandler *handler, Oid type, Place place)
{
	if (handler == NULL || handler->registered || registry_type_is_native(type))
		return NULL;
	return fault_make(place, ERRCODE_UNDEFINED_OBJECT, "missing-handler",
					  "Give it SQL functions with pgbatis.register_type_handler.",
					  "type handler \"%s\" is not registered", handler->class_name);
}

static void
warn(const Lint *lint, const char *code, const char *message, const char *hint)
{
	report_once(lint->report, SEVERITY_WARNING, code, lint->use->place, message, hint);
}

static void
lint_static(const Lint *lint, const ExprNode *node)
{
	Routine *routine = reading_routine(lint->outline->statement, node);

	if (routine == NULL && node->builtin == NULL)
		report_once(lint->report, SEVERITY_ERROR, "missing-static", lint->use->place,
					psprintf("static %s \"@%s@%s\" is not known",
							 node->kind == EXPR_STATIC_FIELD ? "field" : "method", node->class_name,
							 node->name),
					"Give it an SQL function with pgbatis.register_static.");
	lint_routine(lint->report, routine, "missing-static", lint->use->place);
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
variable_at(const Lint *lint, ExprNode *node)
{
	return reading_of(&lint->outline->variables, lint->outline->statement,
					  lint->use->reading->names, lint->use->formula, node)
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
warn_of_character(const Lint *lint, const ExprNode *literal)
{
	const char *text = value_to_cstring(literal->literal);

	warn(lint, "character-literal", psprintf("'%s' is a character, and not a string", text),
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
lint_operand(const Lint *lint, const ExprNode *literal, ExprNode *other)
{
	const Variable *variable;

	if (is_literal(literal, VALUE_CHAR) && !may_be_character(other))
		warn_of_character(lint, literal);
	if (!is_literal(literal, VALUE_STRING) || literal->literal->string.length > 0 ||
		expr_walk(lint->use->formula->expression, is_comparison_with_zero, NULL))
		return;

	variable = variable_at(lint, other);
	if (variable != NULL && (OidIsValid(variable->type) && !variable->types_differ
								 ? TypeCategory(variable->type) == TYPCATEGORY_NUMERIC
								 : variable->is_number))
		warn(lint, "zero-is-empty",
			 psprintf("\"%s\" is a number, and 0 equals ''",
					  variable->name ? variable->name : "item"),
			 "The test takes 0 for a missing value.  Compare only with null.");
}

/* name.equals('A'), 'A'.equals(name) and map.containsKey('A') are never true. */
static void
lint_equals(const Lint *lint, const ExprNode *chain)
{
	for (int i = 1; i < list_length(chain->children); i++)
	{
		const ExprNode *step = expr_child(chain, i);
		const ExprNode *receiver = expr_child(chain, i - 1);

		if (step->kind != EXPR_METHOD || !words_contain("equals containsKey", step->name) ||
			list_length(step->children) != 1)
			continue;
		if (is_literal(receiver, VALUE_CHAR) && !may_be_character(expr_child(step, 0)))
			warn_of_character(lint, receiver);
		if (is_literal(expr_child(step, 0), VALUE_CHAR) && !may_be_character(receiver))
			warn_of_character(lint, expr_child(step, 0));
	}
}

static bool
lint_node(const ExprNode *node, bool at_root, void *context)
{
	const Lint *lint = context;

	if (node->kind == EXPR_STATIC_CALL || node->kind == EXPR_STATIC_FIELD)
		lint_static(lint, node);
	else if (node->kind == EXPR_CHAIN)
		lint_equals(lint, node);
	else if (node->kind == EXPR_ASSIGN && expr_child(node, 0)->kind != EXPR_VARIABLE &&
			 lint->use->node != NULL && lint->use->node->kind == SCRIPT_IF)
		warn(lint, "assignment-in-test",
			 psprintf("test \"%s\" assigns a value", lint->use->formula->expression->text),
			 "Compare with \"==\".");
	else if (is_equality(node) && at_root)
	{
		lint_operand(lint, expr_child(node, 0), expr_child(node, 1));
		lint_operand(lint, expr_child(node, 1), expr_child(node, 0));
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
walk_formulas(Report *report, Outline *outline, ExprVisitor visitor)
{
	ListCell *cell;

	foreach(cell, outline->formulas)
	{
		Lint lint = {report, outline, lfirst(cell)};

		CHECK_FOR_INTERRUPTS();
		if (lint.use->formula->expression != NULL)
			expr_walk(lint.use->formula->expression, visitor, &lint);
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
lint_placeholder(Report *report, const PlaceholderUse *use)
{
	const Placeholder *placeholder = use->placeholder;
	const Definition *name = definition_find(use->names, placeholder->path->steps[0].name);

	lint_handler(report, placeholder->handler, placeholder->place);
	if (name != NULL && name->kind == DEFINED_BIND && name->loop != NULL &&
		changes_in_loop(name, use->branch))
		report_once(report, SEVERITY_WARNING, "bind-in-foreach", name->node->place,
					psprintf("every #{%s} gets the value that this <bind> had for the last item",
							 name->name),
					"Use the item itself in #{}, and compute the value in SQL.");
}

void
lint_script(Report *report, Outline *outline)
{
	ListCell *cell;

	foreach(cell, outline->faults)
		report_fault(report, lfirst(cell));
	walk_formulas(report, outline, note_number);
	walk_formulas(report, outline, lint_node);
	foreach(cell, outline->placeholders)
		lint_placeholder(report, lfirst(cell));
}
