/*
 * sql_cache.h
 *	  The last few drafts of a dynamic statement, with the SQL that they became.  Private to this
 *module.
 *
 * Most calls take the same branches as one shortly before, and need not be lexed again.
 */
#ifndef PGBATIS_SQL_CACHE_H
#define PGBATIS_SQL_CACHE_H

#include "render/draft.h"

/* Returns false if the draft is not known.  *rendering is in the current memory context. */
extern bool sql_cache_find(const Statement *statement, const Draft *draft, Rendering *rendering);

/* Keeps a copy in the statement's Library, if the draft is small and plain. */
extern void sql_cache_add(Statement *statement, const Draft *draft, Rendering rendering);

#endif
