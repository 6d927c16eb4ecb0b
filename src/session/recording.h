/*
 * recording.h
 *	  Runs a select with its nested selects, and writes down each query, its values and its rows.
 *
 * docs/wire-format.md describes the text.
 */
#ifndef PGBATIS_RECORDING_H
#define PGBATIS_RECORDING_H

#include "executor/call.h"

#define RECORDING_FORMAT 1

/*
 * Runs "sql" in place of the call's statement, whose result map gives the nested selects.  Raises
 * an error before any query that could not be run a second time without harm, and at the end if one
 * has written all the same, so it needs a subtransaction of its own.  The text is allocated in the
 * memory of the call's caller.
 */
extern text *recording_make(Call *call, const char *sql, ParamListInfo parameters);

/* What stands for a recording that has failed with this error.  In the current memory context. */
extern text *recording_refusal(const ErrorData *error);

#endif
