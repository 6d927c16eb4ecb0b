/*
 * statement_summary.h
 *	  What a statement reads from its parameter, with which types, and whether it may write.
 *
 * Summaries are in the current memory context.  "summaries" remembers them by statement id.
 */
#ifndef PGBATIS_STATEMENT_SUMMARY_H
#define PGBATIS_STATEMENT_SUMMARY_H

#include "analyze/parameter_model.h"

/* What is known of a statement by itself, without its nested selects. */
typedef struct StatementSummary
{
	const Statement *statement;
	ParameterPart *parameter;
	bool has_outputs;
	bool returns_rows;	/* some variant does */
	bool analyses;		/* some variant passes, or fails only in a way that a real call may not */
	bool is_partial;	/* some branch never passes, so its #{} have no types */
	const Fault *error; /* why, if that is certain; or NULL */
	bool only_reads;
	const char *cache_obstacle; /* that all its variants have, or NULL */
	List *nested;				/* Statements */
} StatementSummary;

extern const StatementSummary *statement_summary_of(Table *summaries, const Statement *statement);

/* The model of a call's parameter, with the types that the SQL asks for. */
extern ParameterPart *statement_parameter(Table *summaries, const Statement *statement);

/* Whether the statement and all its nested selects only read, and call nothing volatile. */
extern bool statement_only_reads(Table *summaries, const Statement *statement);

#endif
