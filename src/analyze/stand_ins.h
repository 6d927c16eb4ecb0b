/*
 * stand_ins.h
 *	  Fills the places where a caller's ${} would go with stand-ins, so that the rest can be
 *checked.
 *
 * Rendering leaves BLANK_MARK in each.  A stand-in is padded to the same length, so that offsets
 * in the SQL stay as they are.
 */
#ifndef PGBATIS_STAND_INS_H
#define PGBATIS_STAND_INS_H

#include "nodes/pg_list.h"

#define BLANK_MARK "pgbatis_blank"

typedef struct Blanks
{
	char *sql; /* with the stand-ins */
	List *blanks;
	bool in_code;		/* any is outside quotes */
	bool gives_columns; /* any is in a select list */
	bool gives_names;	/* any may be a table, a join or the like */
} Blanks;

/* Chooses stand-ins with which the SQL parses, as far as there are any. */
extern Blanks blanks_fill(const char *sql);

/* Tries another stand-in near an error.  Returns false if none is left. */
extern bool blanks_vary(Blanks *blanks, int offset);

/* Whether any stand-in is NULL, which has no type for a parameter beside it to take. */
extern bool blanks_have_null(const Blanks *blanks);

/* Whether the error is there whatever the blanks hold. */
extern bool blanks_are_innocent(const Blanks *blanks, const ErrorData *error, int offset,
								bool parsed);

#endif
