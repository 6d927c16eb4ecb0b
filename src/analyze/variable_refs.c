/*
 * variable_refs.c
 *	  Follows the names and property paths in expressions to the parts of the parameter that they
 *	  read, and adds those to the parameter tree.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/variable_refs.h"
#include "javalib/method_lookup.h"
#include "store/registry.h"
#include "util/words.h"

#define MAP_VIEWS "entrySet keySet keys values"

typedef struct RefsWalker
{
	ParameterTree *variables;
	const Statement *statement;
	VariableRefs *refs;
} RefsWalker;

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
registered_static(const Statement *statement, const ExprNode *node)
{
	if (node->kind != EXPR_STATIC_CALL && node->kind != EXPR_STATIC_FIELD)
		return NULL;
	return registry_static(library_registry(statement->library), node->class_name, node->name,
						   list_length(node->children));
}

static Variable *
note_variable(const RefsWalker *walker, Variable *variable)
{
	if (variable != NULL)
	{
		variable->is_evaluated = true;
		walker->refs->variables = list_append_unique_ptr(walker->refs->variables, variable);
	}
	return variable;
}

static Variable *
variable_of_name(ParameterTree *variables, const Definition *defined, const char *name)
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
read_name(const RefsWalker *walker, const char *name)
{
	VariableRefs *refs = walker->refs;
	const Definition *defined = definition_find(refs->names, name);

	if (defined != NULL)
	{
		refs->variables = list_concat_unique_ptr(refs->variables, defined->source->variables);
		refs->literals = list_concat_unique_ptr(refs->literals, defined->source->literals);
		refs->reads_definition = true;
		refs->is_opaque |= defined->source->is_opaque;
	}
	return note_variable(walker, variable_of_name(walker->variables, defined, name));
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

bool
method_is_builtin(const ExprNode *method)
{
	for (int kind = 0; kind < lengthof(method->methods->by_kind); kind++)
		if (method->methods->by_kind[kind] != NULL)
			return true;
	return false;
}

/* The key that a method reads from an object, or NULL if it is one of Java's own. */
static const char *
getter_property(const ExprNode *method)
{
	const char *name = method->name;
	int prefix = strncmp(name, "get", 3) == 0 ? 3 : strncmp(name, "is", 2) == 0 ? 2 : 0;
	char *property;

	if (method->children != NIL || (method_is_builtin(method) && !method->methods->is_of_dates))
		return NULL;
	if (prefix == 0 || name[prefix] < 'A' || name[prefix] > 'Z')
		return name;
	property = pstrdup(name + prefix);
	property[0] = (char) pg_ascii_tolower(property[0]);
	return property;
}

static Variable *
read_method(const RefsWalker *walker, Variable *object, const ExprNode *method)
{
	const char *key = words_contain("get containsKey getOrDefault", method->name)
						  ? literal_key(method)
						  : getter_property(method);
	Variable *property =
		key ? note_variable(walker, variable_property(walker->variables, object, key)) : NULL;

	if (strcmp(method->name, "contains") == 0 && object->item != NULL)
		note_variable(walker, object->item);
	if (strcmp(method->name, "get") == 0 && key == NULL)
		return variable_item(walker->variables, object);
	return strcmp(method->name, "containsKey") == 0 ? NULL : property;
}

static Variable *
read_step(const RefsWalker *walker, Variable *object, const ExprNode *step)
{
	ParameterTree *variables = walker->variables;

	switch (step->kind)
	{
		case EXPR_NAME:
			return variable_property(variables, object, step->name);
		case EXPR_METHOD:
			return read_method(walker, object, step);
		case EXPR_INDEX:
			if (literal_key(step) != NULL)
				return variable_property(variables, object, literal_key(step));
			object->keys_are_read |= expr_child(step, 0)->kind != EXPR_LITERAL;
			return variable_item(variables, object);
		case EXPR_SUBSCRIPT:
		case EXPR_PROJECT:
		case EXPR_SELECT:
			note_variable(walker, variable_item(variables, object));
			return NULL;
		default:
			return NULL;
	}
}

static Variable *
read_first_step(const RefsWalker *walker, const ExprNode *step)
{
	if (step->kind == EXPR_NAME)
		return read_name(walker, step->name);
	if (step->kind == EXPR_INDEX && literal_key(step) != NULL)
		return read_name(walker, literal_key(step));
	if (step->kind == EXPR_METHOD)
		return read_method(walker, walker->variables->root, step);
	return NULL;
}

static void
read_leaves(RefsWalker *walker, const ExprNode *node, bool at_root)
{
	VariableRefs *refs = walker->refs;

	if (node->kind == EXPR_LITERAL)
		refs->literals = lappend(refs->literals, node->literal);
	if (node->kind == EXPR_STATIC_CALL || node->kind == EXPR_STATIC_FIELD)
		refs->is_opaque |= node->builtin == NULL || registered_static(walker->statement, node);
	expr_walk_children(node, at_root, read_node, walker);
}

/* Returns the variable that a node at the root leads to, or NULL. */
static Variable *
read_path(RefsWalker *walker, const ExprNode *node)
{
	List *steps =
		node->kind == EXPR_CHAIN ? node->children : list_make1(unconstify(ExprNode *, node));
	ExprNodeKind head = ((ExprNode *) linitial(steps))->kind;
	int first = list_length(steps) > 1 && (head == EXPR_ROOT || head == EXPR_THIS);
	Variable *variable = read_first_step(walker, list_nth(steps, first));

	read_leaves(walker, list_nth(steps, first), true);
	for (int i = first + 1; i < list_length(steps); i++)
	{
		const ExprNode *step = list_nth(steps, i);

		if (variable != NULL && step->name != NULL && words_contain(MAP_VIEWS, step->name) &&
			step->kind == EXPR_METHOD)
			walker->refs->owner = variable;
		if (variable != NULL)
			variable = note_variable(walker, read_step(walker, variable, step));
		read_leaves(walker, step, false);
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

VariableRefs *
variable_refs_of(ParameterTree *variables, const Statement *statement, const Definition *names,
				 const Formula *formula, ExprNode *node)
{
	VariableRefs *refs = palloc0(sizeof(VariableRefs));
	RefsWalker walker = {variables, statement, refs};

	refs->names = names;
	refs->is_opaque = formula->expression == NULL;
	if (refs->is_opaque)
		return refs;
	refs->expression =
		(Expression){formula->expression->text, node ? node : formula->expression->root};
	refs->whole = read_path(&walker, refs->expression.root);
	return refs;
}

Variable *
variable_of_path(ParameterTree *variables, const Definition *name, const PropertyPath *path)
{
	Variable *variable = variable_of_name(variables, name, path->steps[0].name);

	for (int i = 1; variable != NULL && i < path->nsteps; i++)
		variable = path->steps[i].bracketed && path->steps[i].index >= 0
					   ? variable_item(variables, variable)
					   : variable_property(variables, variable, path->steps[i].name);
	return variable;
}
