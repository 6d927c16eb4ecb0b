/*
 * syntax_hint.h
 *	  Hints for syntax errors whose cause is in the mapper and cannot be seen in the rendered SQL.
 */
#ifndef PGBATIS_SYNTAX_HINT_H
#define PGBATIS_SYNTAX_HINT_H

#include "render/sql_command.h"

/* For an error at this position, which counts characters from 1.  NULL if there is none. */
extern const char *syntax_hint(const SqlCommand *command, int position);

/* An error context callback for while the SqlCommand is parsed.  It adds that hint. */
extern void syntax_hint_callback(void *command);

/* For a placeholder inside the quotes that open at this byte. */
extern const char *syntax_hint_for_quotes(const char *sql, int quote,
										  const Placeholder *placeholder);

#endif
