/*
 * expression.h
 *	  OGNL, the language of test=, collection=, <bind> and ${}.
 *
 * An expression is parsed once into the current memory context and is immutable from then on.
 * Evaluation allocates in the current memory context and may return parts of the expression or
 * of the scope.  ognl/tree.h has the nodes, for those who inspect them.
 */
#ifndef PGBATIS_EXPRESSION_H
#define PGBATIS_EXPRESSION_H

#include "javalib/unrepeatable.h"
#include "value/value.h"

typedef struct Expression Expression;
typedef struct ExprScope ExprScope;

/* What names mean.  Its owner embeds it as the first member of a larger struct. */
struct ExprScope
{
	/* The value of a name at the root, where "size" or "keys" is a name like any other. */
	Value *(*lookup)(ExprScope *scope, const char *name, int length);

	/* name = value at the root. */
	void (*assign)(ExprScope *scope, const char *name, int length, Value *value);

	/*
	 * @class@member(args), or with no arguments a field.  Asked before the built-in statics;
	 * returns NULL if nothing is registered.
	 */
	Value *(*call_static)(ExprScope *scope, const char *class_name, const char *member,
						  Value **args, int nargs);

	MemoryContext memory; /* what pgbatis.max_memory is measured on */
	bool refuses_null;	  /* a property of null is an error and not null, as in MyBatis 3.6 */
};

/*
 * Returns NULL and sets *problem to a sentence with the position if the text does not parse or is
 * too deep; *sqlstate then tells which.  Only a cancel or a lack of memory raises an error.
 */
extern Expression *expr_parse(const char *text, const char **problem, int *sqlstate);

extern const char *expr_text(const Expression *expression);

extern Value *expr_evaluate(const Expression *expression, ExprScope *scope);

/* The truth of a test=, which is MyBatis' rule and not OGNL's. */
extern bool expr_test(const Expression *expression, ExprScope *scope);

#endif
