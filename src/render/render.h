/*
 * render.h
 *	  A statement and its parameters become SQL text and values.  No table is needed for that.
 */
#ifndef PGBATIS_RENDER_H
#define PGBATIS_RENDER_H

#include "mapper/model.h"
#include "mapper/routine.h"

/* One $n. */
typedef struct Argument
{
	const Placeholder *placeholder;
	Value *value;
	int offset; /* of the $n in its command's SQL */
	int length;
} Argument;

typedef struct SqlCommand
{
	const char *sql; /* terminated */
	int length;
	int narguments;
	Argument *arguments;
} SqlCommand;

typedef struct Rendering
{
	int ncommands;
	SqlCommand *commands;
} Rendering;

/* What rendering needs of a call. */
typedef struct RenderContext
{
	Whereabouts *where;
	RoutineUse *routines;
	MemoryContext memory; /* what pgbatis.max_memory is measured on */
} RenderContext;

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

#endif
