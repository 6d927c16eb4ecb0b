/*
 * script.h
 *	  Runs a statement's script.  Private to this module.
 */
#ifndef PGBATIS_RENDER_SCRIPT_H
#define PGBATIS_RENDER_SCRIPT_H

#include "render/draft.h"
#include "render/scope.h"

/* Leaves the scope with the bindings that placeholders are to be read with. */
extern void script_run(Scope *scope, Draft *draft);

#endif
