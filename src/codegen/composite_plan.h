/*
 * composite_plan.h
 *	  Chooses the composite types that can hold the results of some statements.
 *
 * A result map has one composite, with an attribute for each property that it has in any of the
 * statements and under any case of its discriminator.  What no other type can hold is jsonb.
 * A plan is in the current memory context.
 */
#ifndef PGBATIS_COMPOSITE_PLAN_H
#define PGBATIS_COMPOSITE_PLAN_H

#include "describe/value_type.h"

typedef struct Composite Composite;

/* An attribute, or the result of a statement. */
typedef struct Attribute
{
	const char *name;
	Composite *composite; /* or NULL for "type" */
	Oid type;
	bool is_array; /* of that */
} Attribute;

struct Composite
{
	const char *identity; /* the id of its map or statement, and the properties that lead to it */
	const char *name;	  /* of any length */
	List *attributes;
	Oid oid; /* for the caller */

	/* Private. */
	int depth;	   /* below a map that has an id */
	List *objects; /* MappedObjects */
	bool is_unfit;
	int visit;
};

typedef struct CompositePlan
{
	List *results;	  /* an Attribute for each statement, named by its id */
	List *composites; /* each after those that it contains */
} CompositePlan;

extern CompositePlan composite_plan_of(List *statements, const char *namespace);

#endif
