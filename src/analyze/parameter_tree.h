/*
 * parameter_tree.h
 *	  The parts of the parameter that a statement reads, and the sample values to try for each.
 *
 * Each part is a Variable, and the root is the parameter itself.  All items of a collection are one
 * Variable.  Each has a current sample, so the tree always stands for one real parameter object.
 * Everything is in the current memory context.
 */
#ifndef PGBATIS_PARAMETER_TREE_H
#define PGBATIS_PARAMETER_TREE_H

#include "nodes/pg_list.h"
#include "util/table.h"
#include "value/value.h"

typedef enum SampleKind
{
	SAMPLE_ABSENT,
	SAMPLE_USUAL, /* a collection, an object or a string, whichever its uses suggest */
	SAMPLE_SIZED, /* a collection of "size" items */
	SAMPLE_LITERAL
} SampleKind;

typedef struct Sample
{
	SampleKind kind;
	int size;
	Value *literal;
} Sample;

/* How a script uses a variable, apart from the types that its SQL asks for. */
typedef enum Usage
{
	USAGE_TESTED = 1 << 0,		/* some test reads it, so the statement expects it to be left out */
	USAGE_NEEDED = 1 << 1,		/* every call fails without it */
	USAGE_NULL_TEST = 1 << 2,	/* x != null */
	USAGE_KEY_TEST = 1 << 3,	/* containsKey('x'), which tells null from absent */
	USAGE_FLAG = 1 << 4,		/* !x, or x == true */
	USAGE_TEXT = 1 << 5,		/* x == 'name', or x.trim() */
	USAGE_INTEGER = 1 << 6,		/* x > 0 */
	USAGE_NUMBER = 1 << 7,		/* x > 0.5, or #{x} + #{y} */
	USAGE_PASTED = 1 << 8,		/* '%' + x, or concat(#{x}) */
	USAGE_ANY_SHAPE = 1 << 9,	/* x.size(), or unnest(#{x}): it may be a list or an object */
	USAGE_JSON = 1 << 10,		/* a handler writes it as JSON */
	USAGE_SUBSTITUTED = 1 << 11 /* ${x} */
} Usage;

typedef struct Variable
{
	const char *name; /* NULL for the root and for items */
	struct Variable *parent;
	List *properties;
	struct Variable *item; /* or NULL if it is no collection */

	bool is_map;		  /* its items have keys */
	bool keys_are_read;	  /* the index of a <foreach> over it is used */
	bool is_evaluated;	  /* an expression reads it, not only a #{} */
	bool is_tested;		  /* a test= reads it */
	bool is_flag;		  /* a test takes it for true or false, as in "!draft" */
	bool is_used_whole;	  /* it goes into the SQL, or is looped over */
	bool is_concatenated; /* with a string, in a <bind> */
	bool is_number;		  /* a test orders it against one */

	Oid type; /* that the SQL asks for; InvalidOid if it does not ask */
	bool types_differ;
	Oid computed_type; /* that it is declared to have in arithmetic, or InvalidOid */
	Oid common_type;   /* that serves for all that the SQL asks for, or InvalidOid */

	/* Set by variable_usage_note. */
	int usage;
	Oid declared_type; /* by a #{} or its handler, or InvalidOid */

	List *samples;
	const Sample *sample;
	bool pinned; /* the sample is needed for a requirement that has been met */
} Variable;

typedef struct ParameterTree
{
	Variable *root;
	List *all;
	Table *by_path;
	int usual_size; /* of a collection */
} ParameterTree;

extern void parameter_tree_init(ParameterTree *variables);

/* Returns NULL if no such property has been added. */
extern Variable *variable_find(const ParameterTree *variables, const Variable *parent,
							   const char *name);

/* These find or add. */
extern Variable *variable_property(ParameterTree *variables, Variable *parent, const char *name);
extern Variable *variable_item(ParameterTree *variables, Variable *collection);

/* A boolean outside the parameter, for the outcome of a test that cannot be evaluated. */
extern Variable *variable_assumption(ParameterTree *variables, const char *name);

/* Adds the samples that might decide a test in which the variable meets these literal Values. */
extern void variable_add_samples(Variable *variable, List *literals);

extern void variable_note_type(Variable *variable, Oid type);

/* The type in which a value of this one is best passed to a function. */
extern Oid variable_argument_type(Oid type);

/* A type whose values can be bound as both.  InvalidOid stands for no demand. */
extern Oid variable_common_type(Oid a, Oid b);

/* Unpins all.  What is tested becomes absent, and the rest usual. */
extern void parameter_tree_reset(ParameterTree *variables);

/* What the current samples make of it. */
extern Value *variable_value(const ParameterTree *variables, const Variable *variable);

#endif
