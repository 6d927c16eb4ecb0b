/*
 * stand_ins.h
 *	  Puts harmless SQL where a caller's text would replace a ${}, so that the rest can be analysed.
 *
 * Rendering leaves SUBSTITUTION_MARK at each such site.  A stand-in is padded to the same length,
 * so that offsets in the SQL stay as they are.
 */
#ifndef PGBATIS_STAND_INS_H
#define PGBATIS_STAND_INS_H

#include "nodes/pg_list.h"

#define SUBSTITUTION_MARK "pgbatis_blank"

typedef struct StandIns
{
	char *sql; /* with the stand-ins */
	List *sites;
	bool in_code;		/* any is outside quotes */
	bool gives_columns; /* any is in a select list */
	bool gives_names;	/* any may be a table, a join or the like */
} StandIns;

/* Chooses stand-ins with which the SQL parses, as far as there are any. */
extern StandIns stand_ins_choose(const char *sql);

/* Tries another stand-in near an error.  Returns false if none is left. */
extern bool stand_ins_vary(StandIns *stand_ins, int offset);

/* Whether any stand-in is NULL, which has no type for a parameter beside it to take. */
extern bool stand_ins_have_null(const StandIns *stand_ins);

/* Whether the error is there whatever text the ${} give. */
extern bool stand_ins_are_irrelevant(const StandIns *stand_ins, const ErrorData *error, int offset,
									 bool parsed);

#endif
