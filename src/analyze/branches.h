/*
 * branches.h
 *	  A script laid out for checking: its branches, what it takes to reach each, and what it reads.
 *
 * An Outline is in the current memory context, and points into its Statement.
 */
#ifndef PGBATIS_BRANCHES_H
#define PGBATIS_BRANCHES_H

#include "analyze/variable_refs.h"

/* A test, taken apart at "and", "or" and "not". */
typedef struct Condition
{
	ExprNodeKind kind;
	List *parts;
	const Reading *reading; /* if it has no parts */
	Variable *outcome;		/* the switch that stands for a test that cannot be evaluated */
	bool is_test;			/* it is all of a test=, which has its own rule of truth */
} Condition;

typedef enum Want
{
	WANT_TRUE,
	WANT_FALSE,
	WANT_ITEMS,
	WANT_NO_ITEMS,
	WANT_VALUE /* any, but no error */
} Want;

/* All the goals of a list are to be met together. */
typedef struct Goal
{
	const Condition *condition;
	Want want;
	const struct Goal *next;
} Goal;

/* The content of the statement, or of an <if>, <when>, <otherwise> or <foreach>. */
typedef struct Branch
{
	int number;
	struct Branch *parent;
	const ScriptNode *node; /* NULL for the statement */
	Place place;
	const Condition *condition; /* NULL for the statement and <otherwise> */
	const Goal *goals;			/* that reach it */
	bool is_choice;				/* a <when> or <otherwise> */
	List *needs;				/* Goals for the <bind>s and <foreach>s directly in it */
} Branch;

typedef struct Passage
{
	const SqlText *text;
	const Branch *branch;
} Passage;

typedef struct FormulaUse
{
	const Formula *formula;
	const ScriptNode *node; /* NULL for a ${} */
	Place place;
	const Reading *reading;
	Branch *branch; /* that it decides, or NULL */
} FormulaUse;

typedef struct PlaceholderUse
{
	const Placeholder *placeholder;
	const Definition *names;
	const Definition *source; /* that it reads, or NULL for the parameter */
	const Branch *branch;
	Variable *variable; /* or NULL */
} PlaceholderUse;

typedef struct Outline
{
	const Statement *statement;
	Variables variables;
	List *branches; /* in the order of the source, from the statement's own */
	List *passages;
	List *formulas;
	List *placeholders; /* but for those in comments */
	List *faults;
	Table *uses; /* by the address of the Formula or Placeholder */
} Outline;

extern Outline *outline_create(const Statement *statement);

/* The FormulaUse or PlaceholderUse; NULL for a placeholder that ${} has made. */
static inline void *
outline_use(const Outline *outline, const void *address)
{
	return table_get(outline->uses, &address, sizeof(address));
}

static inline bool
branch_is_loop(const Branch *branch)
{
	return branch->node != NULL && branch->node->kind == SCRIPT_FOREACH;
}

#endif
