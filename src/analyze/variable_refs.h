/*
 * variable_refs.h
 *	  Finds out which variables an expression or a #{} reads, without evaluating it.
 */
#ifndef PGBATIS_VARIABLE_REFS_H
#define PGBATIS_VARIABLE_REFS_H

#include "analyze/parameter_tree.h"
#include "mapper/model.h"
#include "ognl/tree.h"

typedef enum DefinitionKind
{
	DEFINED_PARAMETER, /* a property of the parameter again, after a <foreach> */
	DEFINED_BIND,
	DEFINED_ITEM,
	DEFINED_INDEX
} DefinitionKind;

/* The names that the script has defined at some point, latest first. */
typedef struct Definition
{
	const struct Definition *outer;
	const char *name;
	DefinitionKind kind;
	const struct VariableRefs *source; /* the value of a BIND, or else the collection */
	Variable *variable;				   /* that it is another name for, or NULL */
	const ScriptNode *node;
	const ScriptNode *loop; /* the innermost <foreach> around a BIND, or NULL */
} Definition;

typedef struct VariableRefs
{
	Expression expression; /* may be a part of one; without a root if it does not parse */
	const Definition *names;
	List *variables; /* each after those that hold it */
	List *literals;
	Variable *whole;	   /* if the expression is nothing but the path to a variable */
	Variable *owner;	   /* if it is a view of a map, such as entrySet() */
	bool reads_definition; /* a <bind>, an item or an index */
	bool is_opaque;		   /* it cannot be evaluated without running a registered function */
} VariableRefs;

/* Returns NULL if the name is left to the parameter. */
extern const Definition *definition_find(const Definition *names, const char *name);

/* "node" is the formula's root or a part of it. */
extern VariableRefs *variable_refs_of(ParameterTree *variables, const Statement *statement,
									  const Definition *names, const Formula *formula,
									  ExprNode *node);

/* The variable that a #{} reads, or NULL if it reads something that the script has computed. */
extern Variable *variable_of_path(ParameterTree *variables, const Definition *name,
								  const PropertyPath *path);

/* The function that stands in for a static call or field, or NULL. */
extern Routine *registered_static(const Statement *statement, const ExprNode *node);

/* Whether any kind of value has the method that an EXPR_METHOD calls. */
extern bool method_is_builtin(const ExprNode *method);

#endif
