/*
 * variant.h
 *	  The SQL of a statement for one parameter, and what PostgreSQL's parser says about it.
 *
 * A Variant is in the current memory context.  The SQL and its trees are not kept.
 */
#ifndef PGBATIS_VARIANT_H
#define PGBATIS_VARIANT_H

#include "access/tupdesc.h"

#include "analyze/dry_run.h"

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
	const Sample **samples; /* of each variable */
	int usual_size;
	ScriptPath path;

	Failure *failure; /* or NULL */
	bool substitutes_code;
	bool has_unknown_columns;
	bool only_reads;
	List *result_sets;	 /* of TupleDesc */
	int nfiltered;		 /* UPDATEs and DELETEs with a WHERE that selects rows */
	int nunfiltered;	 /* and without */
	const char *utility; /* the tag of the first command that has no analysis, or NULL */
	List *new_tables;	 /* the names of those that it creates */
	List *unhandled;	 /* Faults for the type handlers that it lacks */
} Variant;

/* Notes the types that the SQL asks for in the variables of the script. */
extern Variant *variant_create(ScriptInfo *script);

/* Makes its samples the current ones, unpinned. */
extern void variant_restore(const Variant *variant, ScriptInfo *script);

/* A Fault if a value of the type needs the handler, which may be NULL, and it is not registered. */
extern Fault *missing_handler_fault(const TypeHandler *handler, Oid type, Place place);

static inline bool
variant_takes(const Variant *variant, const Branch *branch)
{
	return bms_is_member(branch->number, variant->path.taken);
}

#endif
