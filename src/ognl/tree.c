/*
 * tree.c
 *	  Walks parsed expressions.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "ognl/tree.h"

typedef struct Walk
{
	ExprVisitor visitor;
	void *context;
} Walk;

const char *
expr_text(const Expression *expression)
{
	return expression->text;
}

static bool
child_is_at_root(const ExprNode *parent, int position, bool at_root)
{
	ExprNodeKind previous;

	switch (parent->kind)
	{
		case EXPR_INDEX:
		case EXPR_METHOD:
		case EXPR_STATIC_CALL:
		case EXPR_NEW_ARRAY:
			return true;
		case EXPR_PROJECT:
		case EXPR_SELECT:
			return false;
		case EXPR_CHAIN:
			if (position == 0)
				return at_root;
			previous = expr_child(parent, position - 1)->kind;
			return previous == EXPR_ROOT || (previous == EXPR_THIS && position == 1 && at_root);
		default:
			return at_root;
	}
}

bool
expr_walk_children(const ExprNode *node, bool at_root, ExprVisitor visitor, void *context)
{
	check_stack_depth();
	for (int i = 0; i < list_length(node->children); i++)
		if (visitor(expr_child(node, i), child_is_at_root(node, i, at_root), context))
			return true;
	return false;
}

static bool
visit_subtree(const ExprNode *node, bool at_root, void *context)
{
	Walk *walk = context;

	return walk->visitor(node, at_root, walk->context) ||
		   expr_walk_children(node, at_root, visit_subtree, walk);
}

bool
expr_walk(const Expression *expression, ExprVisitor visitor, void *context)
{
	Walk walk = {visitor, context};

	return visit_subtree(expression->root, true, &walk);
}
