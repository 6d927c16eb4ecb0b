/*
 * log.h
 *	  What pgbatis.log_level prints, in the form of MyBatis' own log.
 */
#ifndef PGBATIS_LOG_H
#define PGBATIS_LOG_H

#include "nodes/params.h"

#include "mapper/model.h"
#include "util/settings.h"

static inline bool
log_is_on(void)
{
	return unlikely(settings.log_level != LOG_LEVEL_OFF);
}

/* These are for when log_is_on.  "level" is that of the query stack, and "form" may be NULL. */
extern void log_query(int level, const Statement *statement, const char *sql, const char *form,
					  ParamListInfo parameters);
extern void log_count(int level, const Statement *statement, const char *label, uint64 count);
extern void log_hit(int level, const Statement *statement, const char *cache);

#endif
