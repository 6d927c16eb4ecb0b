/*
 * requirement.h
 *	  What must hold for a branch of dynamic SQL to be taken: tests, and the outcome that
 *	  each needs.
 *
 * Everything is in the current memory context.
 */
#ifndef PGBATIS_REQUIREMENT_H
#define PGBATIS_REQUIREMENT_H

#include "analyze/variable_refs.h"

/* A test, taken apart at "and", "or" and "not". */
typedef struct Condition
{
	ExprNodeKind kind;
	List *parts;
	const VariableRefs *refs; /* if it has no parts */
	Variable *assumption;	  /* stands for the outcome of a test that cannot be evaluated */
	bool is_test;			  /* it is all of a test=, which has its own rule of truth */
} Condition;

typedef enum Outcome
{
	OUTCOME_TRUE,
	OUTCOME_FALSE,
	OUTCOME_ITEMS,
	OUTCOME_NO_ITEMS,
	OUTCOME_VALUE /* any, but no error */
} Outcome;

/* All the requirements of a list are to be met together. */
typedef struct Requirement
{
	const Condition *condition;
	Outcome outcome;
	const struct Requirement *next;
} Requirement;

/* For a test=.  "refs" are those of the whole formula. */
extern Condition *condition_of_test(ParameterTree *variables, const Statement *statement,
									const Formula *formula, const VariableRefs *refs);

/* For an expression that is not taken apart, such as a collection= or the value of a <bind>. */
extern Condition *condition_of_value(const VariableRefs *refs);

/* Puts a requirement before "next", which may be NULL. */
extern Requirement *requirement_add(const Condition *condition, Outcome outcome,
									const Requirement *next);

#endif
