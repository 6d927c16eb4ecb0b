/*
 * variant.h
 *	  The SQL of a statement for one parameter, and what PostgreSQL's parser says about it.
 *
 * A Variant is in the current memory context.  The SQL and its trees are not kept.
 */
#ifndef PGBATIS_VARIANT_H
#define PGBATIS_VARIANT_H

#include "access/tupdesc.h"

#include "analyze/failure.h"

/* What one command returns. */
typedef struct ResultColumns
{
	TupleDesc descriptor;
	List *origins;	  /* for each column, the OID of its table or InvalidOid; NIL if not known */
	bool is_limited;  /* by LIMIT, FETCH or OFFSET */
	bool are_outputs; /* they go to OUT parameters, and to no result map */
	const char **spellings; /* of each label, as the SQL wrote it */
	ColumnFacts *facts;		/* for each column */
} ResultColumns;

/* A #{} that is a whole item of an ORDER BY. */
typedef struct ConstantSort
{
	Place place;
	const char *path;
} ConstantSort;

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
	const char *cache_obstacle; /* what it does that keeps its results out of a <cache>, or NULL */
	List *constant_sorts;
	List *result_sets; /* of ResultColumns */
	List *key_types; /* for useGeneratedKeys, if it is one INSERT of VALUES; InvalidOid if not fixed
					  */
	int nfiltered;	 /* UPDATEs and DELETEs with a WHERE that selects rows */
	int nunfiltered; /* and without */
	const char *utility; /* the tag of the first command that has no analysis, or NULL */
	List *new_tables;	 /* the names of those that it creates */
	List *unhandled;	 /* Faults for the type handlers that it lacks */
} Variant;

/* Notes the types that the SQL asks for in the variables of the script. */
extern Variant *variant_create(ScriptInfo *script);

/* A copy in the current memory context. */
extern ResultColumns *result_columns_copy(const ResultColumns *columns);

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
