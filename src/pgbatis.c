/*
 * pgbatis.c
 *	  Start-up.  docs/architecture.md describes the modules.
 */
#include "postgres.h"

#include "fmgr.h"
#include "utils/guc.h"

#include "util/settings.h"

PG_MODULE_MAGIC;

extern PGDLLEXPORT void _PG_init(void);

void
_PG_init(void)
{
	settings_define();
	MarkGUCPrefixReserved("pgbatis");
}
