/*
 * script_keys.c
 *	  Follows the names in a statement's expressions and placeholders.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "mapper/script_keys.h"
#include "ognl/tree.h"
#include "util/words.h"

/* The item or index of a <foreach>, innermost first. */
typedef struct LoopName
{
	const struct LoopName *outer;
	const char *name;
	KeyTree *tree; /* NULL if it is no part of the parameter */
} LoopName;

typedef struct KeyWalker
{
	const Statement *statement;
	ScriptKeys keys;
	const LoopName *loops;
	List *bound; /* the names that have had a <bind> */
	List *paths; /* of the #{} outside items, which are read after every <bind> */
} KeyWalker;

static KeyTree *read_expression(KeyWalker *walker, const ExprNode *node, KeyUse use);

static const LoopName *
find_loop_name(const KeyWalker *walker, const char *name)
{
	const LoopName *loop = walker->loops;

	while (loop != NULL && (loop->name == NULL || strcmp(loop->name, name) != 0))
		loop = loop->outer;
	return loop;
}

/* A <bind> may be in a branch that is not taken, so its name may still be a key. */
static KeyTree *
read_name(KeyWalker *walker, const char *name)
{
	const LoopName *loop = find_loop_name(walker, name);
	ListCell *cell;

	if (loop != NULL)
		return loop->tree;
	if (strcmp(name, "_parameter") == 0)
		return walker->keys.parameter;
	if (strcmp(name, ROOT_NAME) == 0)
	{
		key_tree_use(key_tree_property(walker->keys.parameter, name, false), USE_WHOLE);
		return key_tree_ensure(&walker->keys.root);
	}
	if (strcmp(name, "_databaseId") == 0)
		return NULL;
	foreach(cell, walker->bound)
		if (strcmp(lfirst(cell), name) == 0)
			return key_tree_use(key_tree_property(walker->keys.parameter, name, false), USE_WHOLE);
	return key_tree_property(walker->keys.parameter, name, true);
}

static void
read_path(KeyWalker *walker, const PropertyPath *path)
{
	KeyTree *tree = read_name(walker, path->steps[0].name);

	/* A number is an index in a list, and a key in an object. */
	for (int i = 1; i < path->nsteps; i++)
		tree = path->steps[i].index >= 0 ? key_tree_item(tree)
										 : key_tree_property(tree, path->steps[i].name, true);
	key_tree_use(tree, USE_WHOLE);
}

/* Text that is scanned for placeholders only when it has been substituted. */
static void
read_unparsed(KeyWalker *walker, const char *text)
{
	while ((text = strstr(text, "#{")) != NULL)
	{
		int length;

		text += strlen("#{");
		length = (int) strcspn(text, ".[,:}");
		key_tree_use(text[length] != '\0' ? read_name(walker, words_trim(text, length))
										  : walker->keys.parameter,
					 USE_WHOLE);
	}
}

static bool
is_text_literal(const ExprNode *node)
{
	return node->kind == EXPR_LITERAL && node->literal->kind == VALUE_STRING;
}

/* The first argument or the index, if it is a literal string. */
static const char *
key_of_step(const ExprNode *step)
{
	return step->children != NIL && is_text_literal(expr_child(step, 0))
			   ? value_to_cstring(expr_child(step, 0)->literal)
			   : NULL;
}

static bool
read_child(const ExprNode *node, bool at_root, void *walker)
{
	if (at_root || (node->kind == EXPR_CHAIN && expr_child(node, 0)->kind == EXPR_ROOT))
		read_expression(walker, node, USE_WHOLE);
	else if (is_text_literal(node))
		read_unparsed(walker, value_to_cstring(node->literal));
	else
		expr_walk_children(node, false, read_child, walker);
	return false;
}

static KeyTree *
read_method(KeyTree *object, const ExprNode *method)
{
	const char *name = method->name;
	int prefix = strncmp(name, "get", 3) == 0 ? 3 : strncmp(name, "is", 2) == 0 ? 2 : 0;

	if (words_contain("size isEmpty", name))
		key_tree_use(object, USE_SIZE);
	else if (words_contain("get containsKey getOrDefault", name) && key_of_step(method) != NULL)
		return key_tree_property(object, key_of_step(method), true);
	else if (prefix > 0 && name[prefix] >= 'A' && name[prefix] <= 'Z' && method->children == NIL)
	{
		/* A getter takes its key in any case, and may be a list's getFirst(). */
		key_tree_use(key_tree_property(key_tree_use(object, USE_SIZE), name, false), USE_WHOLE);
		key_tree_use(key_tree_property(object, name + prefix, false), USE_WHOLE);
	}
	else
		key_tree_use(object, USE_WHOLE);
	return NULL;
}

static KeyTree *
read_step(KeyTree *object, const ExprNode *step)
{
	const char *name = step->kind == EXPR_INDEX	 ? key_of_step(step)
					   : step->kind == EXPR_NAME ? step->name
												 : NULL;
	KeyTree *property;

	if (step->kind == EXPR_METHOD)
		return read_method(object, step);
	if (name == NULL || words_contain("keys keySet values", name))
	{
		key_tree_use(object, USE_WHOLE);
		return NULL;
	}
	property = key_tree_property(object, name, true);
	if (property != NULL)
		property->counts_keys |= words_contain("size isEmpty", name);
	return property;
}

static KeyTree *
read_chain(KeyWalker *walker, List *steps)
{
	KeyTree *tree = NULL;
	bool at_root = true;
	ListCell *cell;

	foreach(cell, steps)
	{
		const ExprNode *step = lfirst(cell);

		if (step->kind == EXPR_ROOT || step->kind == EXPR_THIS)
		{
			at_root |= step->kind == EXPR_ROOT;
			continue;
		}
		expr_walk_children(step, at_root, read_child, walker);
		if (!at_root)
			tree = read_step(tree, step);
		else if (step->kind == EXPR_NAME)
			tree = read_name(walker, step->name);
		else if (step->kind == EXPR_INDEX && key_of_step(step) != NULL)
			tree = read_name(walker, key_of_step(step));
		else if (step->kind == EXPR_INDEX || step->kind == EXPR_METHOD)
			tree = read_step(walker->keys.parameter, step);
		else if (is_text_literal(step))
			read_unparsed(walker, value_to_cstring(step->literal));
		at_root = false;
	}
	return tree;
}

/* How much "x != null" or "x != ''" reads of x. */
static KeyUse
operand_use(const ExprNode *node)
{
	const ExprNode *right = llast(node->children);
	const ExprNode *constant = right->kind == EXPR_LITERAL ? right : linitial(node->children);

	if (node->kind != EXPR_OPERATION)
		return USE_PRESENCE;
	if (list_length(node->children) != 2 || constant->kind != EXPR_LITERAL ||
		(right->joined_by != OPERATOR_EQUAL && right->joined_by != OPERATOR_NOT_EQUAL))
		return USE_WHOLE;
	return constant->literal->kind == VALUE_NULL ? USE_PRESENCE : USE_SIZE;
}

/* Returns the tree of its value, if the expression is only a path. */
static KeyTree *
read_expression(KeyWalker *walker, const ExprNode *node, KeyUse use)
{
	ListCell *cell;

	check_stack_depth();
	switch (node->kind)
	{
		case EXPR_CHAIN:
			return key_tree_use(read_chain(walker, node->children), use);
		case EXPR_AND:
		case EXPR_OR:
			/* Their value is one of their operands. */
			foreach(cell, node->children)
				read_expression(walker, lfirst(cell), use);
			return NULL;
		case EXPR_NOT:
		case EXPR_OPERATION:
			foreach(cell, node->children)
				read_expression(walker, lfirst(cell), operand_use(node));
			return NULL;
		default:
			return key_tree_use(read_chain(walker, list_make1(unconstify(ExprNode *, node))), use);
	}
}

static KeyTree *
read_formula(KeyWalker *walker, const Formula *formula, KeyUse use)
{
	return formula->expression ? read_expression(walker, formula->expression->root, use) : NULL;
}

static void
note_written(KeyTree *tree, const PropertyPath *path, int first_step)
{
	for (int i = first_step; i < path->nsteps; i++)
		tree = key_tree_property(tree, path->steps[i].name, false);
}

/* An object of which no key is read may have any. */
static void
note_key_in(KeyTree *object, const PropertyPath *path, int first_step)
{
	if (object != NULL && object->properties != NIL)
		note_written(object, path, first_step);
}

/* A generated key may go to the items of a list, or to the parameter's only object. */
static void
note_inner_keys(KeyTree *parameter, List *key_properties)
{
	ListCell *key;
	ListCell *cell;

	foreach(key, key_properties)
	{
		const PropertyPath *path = lfirst(key);
		const char *head = path->nsteps > 1 ? path->steps[0].name : "";
		bool names_list = *head != '\0' && words_contain("list collection array", head);

		note_key_in(parameter->item, path, names_list);
		foreach(cell, parameter->properties)
		{
			KeyTree *property = lfirst(cell);
			bool is_named = strcmp(property->name, head) == 0;

			note_key_in(property->item, path, names_list || is_named);
			if (list_length(parameter->properties) == 1 && !is_named)
				note_key_in(property, path, 0);
		}
	}
}

static void
read_placeholder(KeyWalker *walker, const Placeholder *placeholder)
{
	if (placeholder->fault != NULL)
		return;
	if (placeholder->result_map != NULL)
		walker->keys.cursor_maps =
			lappend(walker->keys.cursor_maps, unconstify(ResultMap *, placeholder->result_map));
	if (placeholder->mode == PARAMETER_OUT)
		note_written(walker->keys.parameter, placeholder->path, 0);
	else if (find_loop_name(walker, placeholder->path->steps[0].name) != NULL)
		read_path(walker, placeholder->path);
	else
		walker->paths = lappend(walker->paths, unconstify(PropertyPath *, placeholder->path));
}

static void
read_text(KeyWalker *walker, const SqlText *text)
{
	const Statement *statement = walker->statement;
	ListCell *cell;

	foreach(cell, text ? text->pieces : NIL)
	{
		const Piece *piece = lfirst(cell);

		if (piece->kind == PIECE_PLACEHOLDER)
			read_placeholder(walker, piece->placeholder);
		else if (piece->kind == PIECE_SUBSTITUTION)
		{
			read_formula(walker, &piece->substitution, USE_WHOLE);
			walker->keys.has_raw_sql |=
				statement->raw_substitution || statement->trusted_expressions != NIL;
		}
		else if (text->rescan)
			read_unparsed(walker, pnstrdup(piece->text, piece->length));
	}
}

static void
read_nodes(KeyWalker *walker, List *nodes)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, nodes)
	{
		const ScriptNode *node = lfirst(cell);
		bool loops = node->kind == SCRIPT_FOREACH;
		const Expression *expression = node->formula.expression;
		bool is_path = expression && (expression->root->kind == EXPR_NAME ||
									  expression->root->kind == EXPR_CHAIN);
		KeyTree *tree =
			read_formula(walker, &node->formula,
						 node->kind == SCRIPT_IF || (loops && is_path) ? USE_PRESENCE : USE_WHOLE);
		LoopName index = {walker->loops, node->index};
		LoopName item = {&index, node->name, loops ? key_tree_item(tree) : NULL};

		if (node->kind == SCRIPT_BIND)
			walker->bound = lappend(walker->bound, unconstify(char *, node->name));
		read_text(walker, node->text);
		read_text(walker, node->open);
		walker->loops = loops ? &item : walker->loops;
		read_nodes(walker, node->children);
		walker->loops = index.outer;
		read_text(walker, node->separator);
		read_text(walker, node->close);
	}
}

static void
read_statement(KeyWalker *walker, const Statement *statement)
{
	ListCell *cell;

	walker->paths = NIL;
	read_nodes(walker, statement->script);
	foreach(cell, statement->parameter_map)
		read_placeholder(walker, lfirst(cell));
	foreach(cell, walker->paths)
		read_path(walker, lfirst(cell));
	if (statement == walker->statement)
		note_inner_keys(walker->keys.parameter, statement->key_properties);
	foreach(cell, statement->key_properties)
	{
		const PropertyPath *path = lfirst(cell);

		note_written(walker->keys.parameter, path, 0);
		if (statement->key_before && path->nsteps == 1)
			walker->bound = lappend(walker->bound, unconstify(char *, path->text));
	}
}

ScriptKeys
script_keys_of(const Statement *statement)
{
	KeyWalker walker = {statement};

	key_tree_ensure(&walker.keys.parameter);
	if (statement->select_key != NULL)
		read_statement(&walker, statement->select_key);
	read_statement(&walker, statement);
	if (walker.keys.has_raw_sql)
		key_tree_use(walker.keys.root, USE_WHOLE);
	return walker.keys;
}
