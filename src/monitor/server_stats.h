/*
 * server_stats.h
 *	  Each statement's counts over all connections, in shared memory.
 */
#ifndef PGBATIS_SERVER_STATS_H
#define PGBATIS_SERVER_STATS_H

#include "nodes/pg_list.h"

#include "monitor/counts.h"

/* Where a connection last found a statement's counts.  It starts as all zeroes. */
typedef struct ServerStatsRef
{
	struct StatsSlot *slot;
	uint64 generation;
} ServerStatsRef;

/* Call it once, when the library is loaded. */
extern void server_stats_install(void);

/* Raises no error, and does nothing if the server keeps no counts. */
extern void server_stats_add(ServerStatsRef *ref, const StatementStats *counts);

/*
 * These are for the current database, and raise an error if the server keeps no counts.  The list
 * has copies, in the current memory context.
 */
extern List *server_stats_all(void);
extern void server_stats_reset(void);

#endif
