/*
 * parse_analysis.h
 *	  Parses and analyses one command whose parameters have no values.  Nothing is planned or run.
 *
 * Each attempt is made in a subtransaction that is rolled back, so no lock is kept.  Results are in
 * the current memory context.
 */
#ifndef PGBATIS_PARSE_ANALYSIS_H
#define PGBATIS_PARSE_ANALYSIS_H

#include "access/tupdesc.h"

#include "analyze/column_facts.h"
#include "planner/query_info.h"
#include "render/render.h"

typedef struct Analysis
{
	RawStmt *parsed;		/* NULL after a syntax error */
	ErrorData *error;		/* or NULL */
	int offset;				/* of the error in the SQL, or -1 */
	bool has_assumed_types; /* the error may name types that were only tried */
	bool undecided;			/* some types of parameters that were not tried may avoid the error */

	/* If there is no error. */
	Oid *types; /* that the SQL asks for, or UNKNOWNOID */
	QueryInfo info;
	TupleDesc columns;	/* or NULL */
	List *origins;		/* for each column, the OID of its table or InvalidOid; NIL if not known */
	ColumnFacts *facts; /* for each column */
} Analysis;

/* An error is reported only if no types that the parameters can have were found to avoid it. */
extern Analysis analysis_of(const SqlCommand *command);

/* The offset of a syntax error, or PG_INT32_MAX if there is none. */
extern int analysis_parses_until(const char *sql);

/* Whether the error is that a table or view does not exist. */
extern bool analysis_misses_relation(const ErrorData *error);

#endif
