/*
 * scope.h
 *	  What names mean in the expressions and placeholders of a statement.  Private to render/.
 *
 * A name is a <bind>, an item of a <foreach>, or else a property of the parameter.  A parameter
 * that has no properties answers to every name.
 */
#ifndef PGBATIS_SCOPE_H
#define PGBATIS_SCOPE_H

#include "render/sql_command.h"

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
	Value *root; /* of a nested select, once it has been read */
	List *bindings;
} Scope;

extern void scope_init(Scope *scope, const Statement *statement, Value *parameter,
					   const RenderContext *context);

/* Finds or adds the binding, for the caller to set its value. */
extern Binding *scope_binding(Scope *scope, const char *name, int length);

/* Whether <foreach> and <trim> have bindings of their own. */
static inline bool
scope_is_nested(const Scope *scope)
{
	return scope->statement->config->mybatis_version >= MYBATIS_3_6;
}

/*
 * Then a #{} must be read where it stands.  That is needless in SQL that is not dynamic, which is
 * kept without values, and a guided rendering reads none.
 */
static inline bool
scope_reads_at_once(const Scope *scope)
{
	return scope_is_nested(scope) && scope->statement->dynamic && scope->context->guide == NULL;
}

/* Where scopes nest, what is bound between these two is forgotten.  Else they do nothing. */
extern List *scope_enter(const Scope *scope);
extern void scope_leave(Scope *scope, List *outer_values);

/* The value of a #{}, with the bindings as they are now. */
extern Value *scope_path(Scope *scope, const PropertyPath *path);

/* The same for one that starts from the item of a <foreach>. */
extern Value *scope_item_path(const Scope *scope, Value *item, const PropertyPath *path);

#endif
