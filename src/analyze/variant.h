/*
 * variant.h
 *	  One rendering of a statement, for the current guesses, and what analysis says about it.
 *
 * A Variant is in the current memory context.  The SQL and its trees are not kept.
 */
#ifndef PGBATIS_VARIANT_H
#define PGBATIS_VARIANT_H

#include "access/tupdesc.h"
#include "nodes/bitmapset.h"

#include "analyze/branches.h"

typedef enum Stage
{
	STAGE_RENDERING,
	STAGE_PARSING,
	STAGE_ANALYSIS
} Stage;

typedef struct Failure
{
	Stage stage;
	const char *code;	 /* NULL for a Fault, which is reported as that */
	const char *message; /* NULL if it may be about the stand-in for a ${} */
	const char *hint;
	Place place;
	const Branch *branch; /* whose own text has the place */
	const char *doubt;	  /* why it may not happen in a real call, or NULL */
	bool misses_relation;
} Failure;

typedef struct Variant
{
	Value *parameter;
	const Guess **guesses; /* of each variable */
	int usual_size;

	Bitmapset *taken;		  /* the numbers of the branches */
	const Branch *empty_loop; /* the first <foreach> that had no items, or NULL */
	bool is_forced;			  /* some outcome was made up, so no parameter may give this SQL */
	bool is_refused;		  /* a call would have failed on a collection, before it had SQL */
	List *blanks;			  /* the FormulaUses of the ${} that had a caller's text */

	Failure *failure; /* or NULL */
	bool has_blank_code;
	bool has_unknown_columns;
	bool only_reads;
	List *result_sets;	 /* of TupleDesc */
	int nfiltered;		 /* UPDATEs and DELETEs with a WHERE that selects rows */
	int nunfiltered;	 /* and without */
	const char *utility; /* the tag of the first command that has no analysis, or NULL */
	List *new_tables;	 /* the names of those that it creates */
	List *unhandled;	 /* Faults for the type handlers that it lacks */
} Variant;

/* Notes the types that the SQL asks for in the outline's variables. */
extern Variant *variant_create(Outline *outline);

/* Makes its guesses the current ones, unpinned. */
extern void variant_restore(const Variant *variant, Outline *outline);

static inline bool
variant_takes(const Variant *variant, const Branch *branch)
{
	return bms_is_member(branch->number, variant->taken);
}

#endif
