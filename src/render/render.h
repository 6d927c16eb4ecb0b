/*
 * render.h
 *	  A statement and its parameters become SQL text and values.  No table is needed for that.
 */
#ifndef PGBATIS_RENDER_H
#define PGBATIS_RENDER_H

#include "render/sql_command.h"

/*
 * To be run: split at semicolons into commands that each count from $1, without the empty ones,
 * without placeholders in comments, and with type handlers applied.  The result is in the current
 * memory context, and may point into the statement and the parameter.
 */
extern Rendering render_statement(Statement *statement, Value *parameter,
								  const RenderContext *context);

/* To be shown: in one piece, with one $n for each #{} and its value as it was given. */
extern SqlCommand render_for_display(Statement *statement, Value *parameter,
									 const RenderContext *context);

/* To be checked: split as for running, but no placeholder is read and no handler applied. */
extern Rendering render_guided(const Statement *statement, Value *parameter,
							   const RenderContext *context);

#endif
