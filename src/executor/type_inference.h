/*
 * type_inference.h
 *	  Asks the server's analysis which types a command's parameters of unknown type should have.
 */
#ifndef PGBATIS_TYPE_INFERENCE_H
#define PGBATIS_TYPE_INFERENCE_H

#include "nodes/parsenodes.h"

#include "executor/argument_type.h"

/* What came of analysing a command.  It is in the current memory context. */
typedef struct Inferred
{
	Oid *types;		/* after an error, some may be UNKNOWNOID */
	bool *needless; /* as declaration_review sets it; NULL after an error or if none is declared */
	int nanalyses;

	/* Of the attempt that got furthest, if all failed. */
	ErrorData *error;
	int progress;		/* how many columns and parameters it had met */
	int offset;			/* of the error in the SQL */
	int *order;			/* in which it met each parameter; 0 if it did not */
	List *column_types; /* of the columns that it met, and of the table that it writes */
} Inferred;

/* "declared" has a type or UNKNOWNOID for each argument, and stands in for given[i].declared. */
extern Inferred inference_run(const SqlCommand *command, const ArgumentType *given,
							  const Oid *declared);

/*
 * Analyses and rewrites a parsed command once, and returns its queries.  Each UNKNOWNOID in "types"
 * becomes what the SQL asks for, if it asks.  Even after an error, "order" ranks the arguments as
 * analysis met them, from 1.
 */
extern List *prepare_analyse(const SqlCommand *command, RawStmt *parsed, Oid *types, int *order);

/* Whether other types of parameters might have avoided the error. */
extern bool prepare_error_may_be_cured(const ErrorData *error);

/* For a parser's hook.  Returns NULL if there is no such parameter. */
extern Node *inference_make_param(const ParamRef *reference, const Oid *types, int count);

#endif
