/*
 * failure.h
 *	  Why a variant of a statement does not render, parse or analyse, in the mapper's own terms.
 *
 * A Failure is in the memory that the DryRun keeps its path in.
 */
#ifndef PGBATIS_FAILURE_H
#define PGBATIS_FAILURE_H

#include "analyze/dry_run.h"
#include "analyze/parse_analysis.h"
#include "analyze/stand_ins.h"

#define DOUBT_SUBSTITUTION "It depends on the text of a ${}."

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

/* At the statement itself. */
extern Failure *failure_create(const DryRun *run, Stage stage, const char *message,
							   const char *hint);

extern Failure *failure_of_rendering(const DryRun *run, const ErrorData *error);

/* For a command that was analysed with the stand-ins. */
extern Failure *failure_of_analysis(const DryRun *run, const SqlCommand *command,
									const StandIns *stand_ins, const Analysis *analysis);

/* A copy of the text, which may be NULL, with each mark written as its ${}. */
extern const char *failure_text(const DryRun *run, const char *text);

#endif
