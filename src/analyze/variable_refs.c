/*
 * variable_refs.c
 *	  Follows the names and paths in expressions to variables, which it adds as it goes.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/variable_refs.h"
#include "javalib/builtin.h"
#include "store/registry.h"
#include "util/words.h"

#define MAP_VIEWS "entrySet keySet keys values"

typedef struct Reader
{
	Variables *variables;
	const Statement *statement;
	Reading *reading;
} Reader;

static bool read_node(const ExprNode *node, bool at_root, void *context);

const Definition *
definition_find(const Definition *names, const char *name)
{
	CHECK_FOR_INTERRUPTS();
	while (names != NULL && strcmp(names->name, name) != 0)
		names = names->outer;
	return names != NULL && names->kind != DEFINED_PARAMETER ? names : NULL;
}

Routine *
reading_routine(const Statement *statement, const ExprNode *node)
{
	if (node->kind != EXPR_STATIC_CALL && node->kind != EXPR_STATIC_FIELD)
		return NULL;
	return registry_static(library_registry(statement->library), node->class_name, node->name,
						   list_length(node->children));
}

static Variable *
note_variable(const Reader *reader, Variable *variable)
{
	if (variable != NULL)
	{
		variable->is_evaluated = true;
		reader->reading->variables = list_append_unique_ptr(reader->reading->variables, variable);
	}
	return variable;
}

static Variable *
variable_of_name(Variables *variables, const Definition *defined, const char *name)
{
	if (defined != NULL && defined->kind == DEFINED_INDEX && defined->source->whole != NULL)
		defined->source->whole->keys_are_read = true;
	if (defined != NULL)
		return defined->variable;
	if (strcmp(name, "_parameter") == 0)
		return variables->root;
	if (strcmp(name, "_databaseId") == 0)
		return NULL;
	return variable_property(variables, variables->root, name);
}

static Variable *
read_name(const Reader *reader, const char *name)
{
	Reading *reading = reader->reading;
	const Definition *defined = definition_find(reading->names, name);

	if (defined != NULL)
	{
		reading->variables = list_concat_unique_ptr(reading->variables, defined->source->variables);
		reading->literals = list_concat_unique_ptr(reading->literals, defined->source->literals);
		reading->reads_definition = true;
		reading->is_opaque |= defined->source->is_opaque;
	}
	return note_variable(reader, variable_of_name(reader->variables, defined, name));
}

/* The first argument or the index, if it is a literal string. */
static const char *
literal_key(const ExprNode *step)
{
	const ExprNode *key = step->children ? expr_child(step, 0) : NULL;

	if (key == NULL || key->kind != EXPR_LITERAL ||
		(key->literal->kind != VALUE_STRING && key->literal->kind != VALUE_CHAR))
		return NULL;
	return value_to_cstring(key->literal);
}

/* The key that a method reads from an object, or NULL if it is one of Java's own. */
static const char *
getter_property(const ExprNode *method)
{
	const char *name = method->name;
	int prefix = strncmp(name, "get", 3) == 0 ? 3 : strncmp(name, "is", 2) == 0 ? 2 : 0;
	char *property;

	if (method->children != NIL)
		return NULL;
	for (int kind = 0; kind < lengthof(method->methods->by_kind); kind++)
		if (method->methods->by_kind[kind] != NULL)
			return NULL;
	if (prefix == 0 || name[prefix] < 'A' || name[prefix] > 'Z')
		return name;
	property = pstrdup(name + prefix);
	property[0] = (char) pg_ascii_tolower(property[0]);
	return property;
}

static Variable *
read_method(const Reader *reader, Variable *object, const ExprNode *method)
{
	const char *key = words_contain("get containsKey getOrDefault", method->name)
						  ? literal_key(method)
						  : getter_property(method);
	Variable *property =
		key ? note_variable(reader, variable_property(reader->variables, object, key)) : NULL;

	if (strcmp(method->name, "contains") == 0 && object->item != NULL)
		note_variable(reader, object->item);
	if (strcmp(method->name, "get") == 0 && key == NULL)
		return variable_item(reader->variables, object);
	return strcmp(method->name, "containsKey") == 0 ? NULL : property;
}

static Variable *
read_step(const Reader *reader, Variable *object, const ExprNode *step)
{
	Variables *variables = reader->variables;

	switch (step->kind)
	{
		case EXPR_NAME:
			return variable_property(variables, object, step->name);
		case EXPR_METHOD:
			return read_method(reader, object, step);
		case EXPR_INDEX:
			if (literal_key(step) != NULL)
				return variable_property(variables, object, literal_key(step));
			object->keys_are_read |= expr_child(step, 0)->kind != EXPR_LITERAL;
			return variable_item(variables, object);
		case EXPR_SUBSCRIPT:
		case EXPR_PROJECT:
		case EXPR_SELECT:
			note_variable(reader, variable_item(variables, object));
			return NULL;
		default:
			return NULL;
	}
}

static Variable *
read_first_step(const Reader *reader, const ExprNode *step)
{
	if (step->kind == EXPR_NAME)
		return read_name(reader, step->name);
	if (step->kind == EXPR_INDEX && literal_key(step) != NULL)
		return read_name(reader, literal_key(step));
	if (step->kind == EXPR_METHOD)
		return read_method(reader, reader->variables->root, step);
	return NULL;
}

static void
read_leaves(Reader *reader, const ExprNode *node, bool at_root)
{
	Reading *reading = reader->reading;

	if (node->kind == EXPR_LITERAL)
		reading->literals = lappend(reading->literals, node->literal);
	if (node->kind == EXPR_STATIC_CALL || node->kind == EXPR_STATIC_FIELD)
		reading->is_opaque |= node->builtin == NULL || reading_routine(reader->statement, node);
	expr_walk_children(node, at_root, read_node, reader);
}

/* Returns the variable that a node at the root leads to, or NULL. */
static Variable *
read_path(Reader *reader, const ExprNode *node)
{
	List *steps =
		node->kind == EXPR_CHAIN ? node->children : list_make1(unconstify(ExprNode *, node));
	ExprNodeKind head = ((ExprNode *) linitial(steps))->kind;
	int first = list_length(steps) > 1 && (head == EXPR_ROOT || head == EXPR_THIS);
	Variable *variable = read_first_step(reader, list_nth(steps, first));

	read_leaves(reader, list_nth(steps, first), true);
	for (int i = first + 1; i < list_length(steps); i++)
	{
		const ExprNode *step = list_nth(steps, i);

		if (variable != NULL && step->name != NULL && words_contain(MAP_VIEWS, step->name) &&
			step->kind == EXPR_METHOD)
			reader->reading->owner = variable;
		if (variable != NULL)
			variable = note_variable(reader, read_step(reader, variable, step));
		read_leaves(reader, step, false);
	}
	return variable;
}

static bool
read_node(const ExprNode *node, bool at_root, void *context)
{
	if (at_root)
		read_path(context, node);
	else
		read_leaves(context, node, false);
	return false;
}

Reading *
reading_of(Variables *variables, const Statement *statement, const Definition *names,
		   const Formula *formula, ExprNode *node)
{
	Reading *reading = palloc0(sizeof(Reading));
	Reader reader = {variables, statement, reading};

	reading->names = names;
	reading->is_opaque = formula->expression == NULL;
	if (reading->is_opaque)
		return reading;
	reading->expression =
		(Expression){formula->expression->text, node ? node : formula->expression->root};
	reading->whole = read_path(&reader, reading->expression.root);
	return reading;
}

Variable *
reading_of_path(Variables *variables, const Definition *name, const PropertyPath *path)
{
	Variable *variable = variable_of_name(variables, name, path->steps[0].name);

	for (int i = 1; variable != NULL && i < path->nsteps; i++)
		variable = path->steps[i].bracketed && path->steps[i].index >= 0
					   ? variable_item(variables, variable)
					   : variable_property(variables, variable, path->steps[i].name);
	return variable;
}
