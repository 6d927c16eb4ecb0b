/*
 * hidden_text.h
 *	  Keeps callers' texts from the interceptors of SQL, behind stand-ins.  Private to render/.
 */
#ifndef PGBATIS_HIDDEN_TEXT_H
#define PGBATIS_HIDDEN_TEXT_H

#include "render/marked_sql.h"
#include "render/sql_lexer.h"

/* Those of one draft.  It starts as all zeroes, and all are added before any is read. */
typedef struct HiddenTexts
{
	List *texts;
	List *reserved; /* of String: the reserved words that are shown in quoted names */

	/* The quote characters in "sql" from the start of a token up to "counted". */
	const void *sql;
	int counted;
	int nquotes;
} HiddenTexts;

/*
 * If the marker's text must be hidden at the end of "sql", which the lexer has followed, returns
 * its stand-in, and else NULL.  "following" is the author's text after it.
 */
extern char *hidden_text_add(HiddenTexts *hidden, Marker marker, const StringInfoData *sql,
							 const SqlLexer *lexer, const char *following);

/*
 * If a stand-in is at that position, up to which the lexer has come, sets its marker and returns
 * its length, and else 0.  Raises an error if the text could not be guarded there.
 */
extern int hidden_text_read(HiddenTexts *hidden, const char *sql, int position,
							const SqlLexer *lexer, Marker *marker);

/* Raises an error if one of the reserved words may have become a keyword. */
extern void hidden_text_check_reserved(const HiddenTexts *hidden, const char *draft,
									   const char *returned);

#endif
