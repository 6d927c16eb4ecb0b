/*
 * sql_rewrite.h
 *	  Passes a statement's SQL through its interceptors.  Private to render/.
 */
#ifndef PGBATIS_SQL_REWRITE_H
#define PGBATIS_SQL_REWRITE_H

#include "render/marked_sql.h"

/* In place of sql_builder_run.  Under a RenderGuide, volatile interceptors are left out. */
extern Rendering sql_rewrite_run(const MarkedSql *marked, const Statement *statement, bool split,
								 const RenderContext *context);

#endif
