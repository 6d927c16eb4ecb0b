/*
 * stand_ins.h
 *	  Puts harmless SQL where a caller's text would replace a ${}, so that the rest can be analysed.
 *
 * Rendering leaves a mark at each such site: a name with the number of the ${}.  A stand-in is
 * padded to the same length, so that offsets in the SQL stay as they are.
 */
#ifndef PGBATIS_STAND_INS_H
#define PGBATIS_STAND_INS_H

#include "nodes/pg_list.h"

#define MARK_PREFIX "pgbatis_blank"
#define MARK_DIGITS 4
#define MARK_LENGTH ((int) sizeof(MARK_PREFIX) - 1 + MARK_DIGITS)

extern char *mark_make(int number);

/* The number of the mark that the text begins with, or -1. */
extern int mark_number(const char *text);

typedef struct StandIns
{
	const char *marked;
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

/* The numbers of the marks that begin or end a name, or without which the SQL still parses. */
extern List *stand_ins_optional(const StandIns *stand_ins);

/* A message about the SQL from "offset" on, with the marks in place of the stand-ins that it
 * quotes. */
extern const char *stand_ins_restore(const StandIns *stand_ins, const char *message, int offset);

/* Whether the error is there whatever text the ${} give. */
extern bool stand_ins_are_irrelevant(const StandIns *stand_ins, const ErrorData *error, int offset,
									 bool parsed);

#endif
