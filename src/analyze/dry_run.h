/*
 * dry_run.h
 *	  Renders a statement for a made-up parameter, and records which branches it took.
 *
 * The script is run by the real renderer, and its expressions by the real evaluator, but for those
 * that would call a registered function or that fail.
 */
#ifndef PGBATIS_DRY_RUN_H
#define PGBATIS_DRY_RUN_H

#include "nodes/bitmapset.h"

#include "analyze/script_info.h"
#include "render/render.h"

/* The way that one rendering took through a script. */
typedef struct ScriptPath
{
	Bitmapset *taken;		  /* the numbers of the branches */
	const Branch *empty_loop; /* the first <foreach> that had no items, or NULL */
	bool is_forced;			  /* some outcome was made up, so no parameter may give this SQL */
	bool is_refused;		  /* a call would have failed on a collection, before it had SQL */
	List *substitutions;	  /* the FormulaUses of the ${} that had a caller's text */
	bool may_write;			  /* the statement has a volatile interceptor */
	bool is_incomplete;		  /* that is one for SQL, and was left out */
} ScriptPath;

typedef struct DryRun
{
	RenderGuide guide;
	ScriptInfo *script;
	ScriptPath *path;
	MemoryContext keep; /* for what the path points to */
	Table *substituted; /* the latest text of each ${}, by the address of its Formula */
	int nevaluations;
	RoutineUse routines; /* only interceptors */
	Rendering rendering;
	Whereabouts where; /* the place of a failure to render */
} DryRun;

/*
 * Sets the path, and the rendering in the current memory context.  Returns the error if rendering
 * fails.
 */
extern ErrorData *dry_run_render(DryRun *run);

/* The ${} that left the mark with this number in the SQL, or NULL. */
extern FormulaUse *dry_run_substitution(const DryRun *run, int number);

#endif
