/*
 * tree.h
 *	  The nodes of a parsed expression.
 *
 * A node is evaluated against a current object.  That is the root (the ExprScope) to begin with,
 * the previous step's result in a chain, and each element in turn in a projection or selection.
 * Arguments and indexes go back to the root.  So an EXPR_NAME is a parameter only where the
 * current object is the root; expr_walk tells its visitor when that is so.
 *
 * Repetition is flat: "a or b or c" and "a + b - c" are each one node.  A tree is never deeper
 * than a small multiple of EXPR_MAX_DEPTH.
 */
#ifndef PGBATIS_TREE_H
#define PGBATIS_TREE_H

#include "nodes/pg_list.h"

#include "ognl/expression.h"
#include "value/operator.h"

/* Levels of brackets, prefix operators, "?:" and "=". */
#define EXPR_MAX_DEPTH 256

/* Each comment shows the source, and the children in their order. */
typedef enum ExprNodeKind
{
	EXPR_LITERAL,	   /* literal */
	EXPR_NAME,		   /* name: a property of the current object */
	EXPR_THIS,		   /* #this */
	EXPR_ROOT,		   /* #root */
	EXPR_VARIABLE,	   /* #name */
	EXPR_LIST,		   /* {item, ...} */
	EXPR_MAP,		   /* #{key: value, ...} */
	EXPR_CHAIN,		   /* first.second[third]...: two or more steps */
	EXPR_INDEX,		   /* [index] */
	EXPR_SUBSCRIPT,	   /* [^], [|], [$] or [*]: name is that character */
	EXPR_METHOD,	   /* name(argument, ...) */
	EXPR_PROJECT,	   /* .{expression} */
	EXPR_SELECT,	   /* .{? test}, .{^ test} or .{$ test}: name is that character */
	EXPR_STATIC_FIELD, /* @class_name@name */
	EXPR_STATIC_CALL,  /* @class_name@name(argument, ...); "new class_name(...)" is named "new" */
	EXPR_NEW_ARRAY,	   /* new class_name[size], or new class_name[]{...} with one EXPR_LIST */
	EXPR_INSTANCEOF,   /* operand instanceof class_name */
	EXPR_NOT,		   /* !operand */
	EXPR_NEGATE,	   /* -operand */
	EXPR_COMPLEMENT,   /* ~operand */
	EXPR_OPERATION,	   /* first op second ...: from the left; see joined_by */
	EXPR_AND,		   /* first and second ... */
	EXPR_OR,		   /* first or second ... */
	EXPR_CONDITIONAL,  /* test ? then : else */
	EXPR_ASSIGN,	   /* target = value */
	EXPR_SEQUENCE	   /* first, second, ... */
} ExprNodeKind;

typedef struct ExprNode
{
	ExprNodeKind kind;
	List *children; /* of ExprNode */

	/* In each child of an EXPR_OPERATION but the first: the operator on its left. */
	ExprOperator joined_by;

	/* An EXPR_NAME right after "_parameter". */
	bool of_parameter;

	const char *name; /* terminated */
	int name_length;
	const char *class_name; /* as written */
	Value *literal;

	/* Looked up by the parser, so that evaluation compares no names; see javalib/method_lookup.h.
	 */
	const struct Builtin *builtin;
	const struct MethodSet *methods;
} ExprNode;

struct Expression
{
	const char *text;
	ExprNode *root;
};

static inline ExprNode *
expr_child(const ExprNode *node, int position)
{
	return (ExprNode *) list_nth(node->children, position);
}

/* "at_root" says that the node's current object is the root.  Return true to stop the walk. */
typedef bool (*ExprVisitor)(const ExprNode *node, bool at_root, void *context);

/* Visits the node's children, as expression_tree_walker does.  Returns true if stopped. */
extern bool expr_walk_children(const ExprNode *node, bool at_root, ExprVisitor visitor,
							   void *context);

/* Visits every node, parents first.  Returns true if stopped. */
extern bool expr_walk(const Expression *expression, ExprVisitor visitor, void *context);

#endif
