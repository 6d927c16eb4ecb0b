/*
 * scope.h
 *	  What names mean in the expressions and placeholders of a statement.  Private to render/.
 *
 * A name is a <bind>, an item of a <foreach>, or else a property of the parameter.  A parameter
 *that has no properties answers to every name.
 */
#ifndef PGBATIS_SCOPE_H
#define PGBATIS_SCOPE_H

#include "render/render.h"

typedef struct Binding
{
	const char *name;
	int length;
	Value *value; /* NULL once it is removed */
} Binding;

typedef struct Scope
{
	ExprScope names;
	const Statement *statement;
	const RenderContext *context;
	Value *parameter;
	List *bindings;
} Scope;

extern void scope_init(Scope *scope, const Statement *statement, Value *parameter,
					   const RenderContext *context);

/* Finds or adds the binding, for the caller to set its value. */
extern Binding *scope_binding(Scope *scope, const char *name, int length);

/* The value of a #{}, with the bindings as they are now. */
extern Value *scope_path(Scope *scope, const PropertyPath *path);

#endif
