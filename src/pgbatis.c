/*
 * pgbatis.c
 *	  Start-up.  docs/architecture.md describes the modules.
 */
#include "postgres.h"

#include "fmgr.h"
#include "utils/guc.h"

#include "cache/shared_cache.h"
#include "monitor/server_stats.h"
#include "util/settings.h"

PG_MODULE_MAGIC;

extern PGDLLEXPORT void _PG_init(void);

void
_PG_init(void)
{
	settings_define();
	shared_cache_install();
	server_stats_install();
	MarkGUCPrefixReserved("pgbatis");
}
