/*
 * script_info.h
 *	  The branches of a statement's dynamic SQL, the tests that lead to each, and the expressions
 *	  and #{} in them.
 *
 * A ScriptInfo is in the current memory context, and points into its Statement.
 */
#ifndef PGBATIS_SCRIPT_INFO_H
#define PGBATIS_SCRIPT_INFO_H

#include "analyze/requirement.h"

/* The content of the statement, or of an <if>, <when>, <otherwise> or <foreach>. */
typedef struct Branch
{
	int number;
	struct Branch *parent;
	const ScriptNode *node; /* NULL for the statement */
	Place place;
	const Condition *condition;		 /* NULL for the statement and <otherwise> */
	const Requirement *requirements; /* that reach it */
	bool is_choice;					 /* a <when> or <otherwise> */
	List *own_requirements; /* Requirements for the <bind>s and <foreach>s directly in it */
} Branch;

typedef struct TextUse
{
	const SqlText *text;
	const Branch *branch;
} TextUse;

typedef struct FormulaUse
{
	const Formula *formula;
	const ScriptNode *node; /* NULL for a ${} */
	Place place;
	const VariableRefs *refs;
	const Branch *enclosing;
	Branch *branch; /* that it decides, or NULL */

	/* A ${} that stands where properties do: in a name, in an option of #{}, or where it can be
	 * empty. */
	bool is_like_property;
	bool is_listed_raw; /* a ${} that the option rawSubstitution lists */
} FormulaUse;

typedef struct PlaceholderUse
{
	const Placeholder *placeholder;
	const Definition *names;
	const Definition *source; /* that it reads, or NULL for the parameter */
	const Branch *branch;
	Variable *variable; /* or NULL */
} PlaceholderUse;

typedef struct ScriptInfo
{
	const Statement *statement;
	ParameterTree variables;
	List *branches; /* in the order of the source, from the statement's own */
	List *texts;
	List *formulas;
	List *placeholders; /* but for those in comments */
	List *faults;
	Table *uses; /* by the address of the Formula or Placeholder */

	/* What the solver remembers of the conditions that it has evaluated. */
	Table *outcomes;
	Size outcomes_size;
} ScriptInfo;

extern ScriptInfo *script_info_of(const Statement *statement);

/* The FormulaUse or PlaceholderUse; NULL for a placeholder that ${} has made. */
static inline void *
script_info_use(const ScriptInfo *script, const void *address)
{
	return table_get(script->uses, &address, sizeof(address));
}

/* The use of its test or collection; NULL for the statement. */
static inline const FormulaUse *
branch_formula(const ScriptInfo *script, const Branch *branch)
{
	return branch->node ? script_info_use(script, &branch->node->formula) : NULL;
}

static inline bool
branch_is_loop(const Branch *branch)
{
	return branch->node != NULL && branch->node->kind == SCRIPT_FOREACH;
}

#endif
