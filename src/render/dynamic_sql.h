/*
 * dynamic_sql.h
 *	  Runs a statement's script.  Private to this module.
 */
#ifndef PGBATIS_DYNAMIC_SQL_H
#define PGBATIS_DYNAMIC_SQL_H

#include "render/draft.h"
#include "render/scope.h"

/* Leaves the scope with the bindings that placeholders are to be read with. */
extern void script_run(Scope *scope, Draft *draft);

#endif
