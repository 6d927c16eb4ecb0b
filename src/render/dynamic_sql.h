/*
 * dynamic_sql.h
 *	  Applies the elements of dynamic SQL to a parameter.  Private to render/.
 */
#ifndef PGBATIS_DYNAMIC_SQL_H
#define PGBATIS_DYNAMIC_SQL_H

#include "render/marked_sql.h"
#include "render/scope.h"

/* Leaves the scope with the bindings that placeholders are to be read with. */
extern void dynamic_sql_apply(Scope *scope, MarkedSql *marked);

#endif
