/*
 * log.h
 *	  What pgbatis.log_level prints, in the form of MyBatis' own log.
 */
#ifndef PGBATIS_LOG_H
#define PGBATIS_LOG_H

#include "nodes/params.h"

#include "executor/call.h"
#include "util/settings.h"

static inline bool
log_is_on(void)
{
	return unlikely(settings.log_level != LOG_LEVEL_OFF);
}

/* These are for when log_is_on. */
extern void log_query(const Call *call, const Statement *statement, const char *sql,
					  ParamListInfo parameters);
extern void log_count(const Call *call, const Statement *statement, const char *label,
					  uint64 count);
extern void log_hit(const Call *call, const Statement *statement, const char *cache);

#endif
