/*
 * statement_summary.h
 *	  What a statement reads from its parameter, with which types, and whether it may write.
 *
 * Summaries are in the current memory context.  "summaries" remembers them by statement id.
 */
#ifndef PGBATIS_STATEMENT_SUMMARY_H
#define PGBATIS_STATEMENT_SUMMARY_H

#include "mapper/model.h"
#include "util/table.h"

/* A property of the parameter, or the whole of it. */
typedef struct Input
{
	const char *name;	  /* as an argument; NULL until a signature gives it one */
	const char *property; /* NULL if it is the whole parameter, and so the only input */
	Oid type;
	Oid wider_type; /* that arithmetic is declared to use and that holds all of "type"; or
					   InvalidOid */
} Input;

/* What is known of a statement by itself, without its nested selects. */
typedef struct StatementSummary
{
	const Statement *statement;
	List *inputs;
	List *root_inputs; /* the properties that it reads of _root */
	bool tests_parameter;
	bool uses_parameter; /* as a value or a collection */
	bool has_outputs;
	bool only_reads;
	const char *cache_obstacle; /* that all its variants have, or NULL */
	List *nested;				/* Statements */
} StatementSummary;

extern const StatementSummary *statement_summary_of(Table *summaries, const Statement *statement);

/* The Inputs that its nested selects, at any depth, read of _root. */
extern List *statement_root_inputs(Table *summaries, const Statement *statement);

/* Whether the statement and all its nested selects only read, and call nothing volatile. */
extern bool statement_only_reads(Table *summaries, const Statement *statement);

#endif
