/*
 * dry_run.h
 *	  Renders a statement for checking, and finds the source of a place in the SQL.
 *
 * The script is run by the real renderer, and its expressions by the real evaluator, but for those
 * that would call a registered function or that fail.
 */
#ifndef PGBATIS_DRY_RUN_H
#define PGBATIS_DRY_RUN_H

#include "analyze/variant.h"
#include "render/render.h"

typedef struct Trial
{
	RenderGuide guide;
	Outline *outline;
	Variant *variant;
	MemoryContext keep; /* the variant's */
	Table *substituted; /* the latest text of each ${}, by the address of its Formula */
	int nevaluations;
	Rendering rendering;
	Whereabouts where; /* the place of a failure to render */
} Trial;

/*
 * Sets the rendering, in the current memory context, and what the variant says about its branches
 * and blanks.  Returns the error if rendering fails.
 */
extern ErrorData *trial_render(Trial *trial);

/* Sets the failure's place and branch for an offset in a command, or for -1. */
extern void trial_locate(const Trial *trial, const char *sql, int offset, Failure *failure);

#endif
