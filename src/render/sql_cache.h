/*
 * sql_cache.h
 *	  The last few texts that a dynamic statement rendered, with their SQL.  Private to render/.
 *
 * Most calls take the same branches as one shortly before, and need not be lexed again.
 */
#ifndef PGBATIS_SQL_CACHE_H
#define PGBATIS_SQL_CACHE_H

#include "render/marked_sql.h"

/* Returns false if the marked SQL is not known.  *rendering is in the current memory context. */
extern bool sql_cache_find(const Statement *statement, const MarkedSql *marked,
						   Rendering *rendering);

/* Keeps a copy in the statement's Library, if the marked SQL is small and plain. */
extern void sql_cache_add(Statement *statement, const MarkedSql *marked, Rendering rendering);

#endif
