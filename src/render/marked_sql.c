/*
 * marked_sql.c
 *	  Keeps the markers of marked SQL.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "render/marked_sql.h"
#include "util/limit.h"

void
marked_sql_grow(MarkedSql *marked, MemoryContext charged)
{
	marked->capacity *= 2;
	limit_check_memory(charged, marked->nmarkers * sizeof(Marker));
	if (!AllocSizeIsValid(marked->capacity * sizeof(Marker)))
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("statement has more values than the limit of %d", marked->nmarkers));
	marked->markers = repalloc(marked->markers, marked->capacity * sizeof(Marker));
}
