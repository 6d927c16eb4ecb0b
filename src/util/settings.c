/*
 * settings.c
 *	  Defines the pgbatis.* settings.
 */
#include "postgres.h"

#include <limits.h>

#include "miscadmin.h"
#include "utils/guc.h"

#include "util/settings.h"

#define KB_PER_MB 1024

Settings settings;

static const struct config_enum_entry log_levels[] = {{"off", LOG_LEVEL_OFF, false},
													  {"notice", NOTICE, false},
													  {"log", LOG, false},
													  {NULL, 0, false}};

static void
define_size(const char *name, const char *description, int *variable, int default_mb, int min_kb)
{
	DefineCustomIntVariable(name, description, NULL, variable, default_mb * KB_PER_MB, min_kb,
							MAX_KILOBYTES, PGC_USERSET, GUC_UNIT_KB, NULL, NULL, NULL);
}

static void
define_switch(const char *name, const char *description, bool *variable, bool default_value)
{
	DefineCustomBoolVariable(name, description, NULL, variable, default_value, PGC_USERSET, 0, NULL,
							 NULL, NULL);
}

/* Only a preloaded library may define a setting that is fixed at start-up, or has a use for it. */
static void
define_shared(const char *name, const char *description, int *variable, int default_value, int max,
			  int flags)
{
	DefineCustomIntVariable(
		name, description, "It is used only if pgbatis is in shared_preload_libraries.", variable,
		default_value, 0, max,
		process_shared_preload_libraries_in_progress ? PGC_POSTMASTER : PGC_SIGHUP, flags, NULL,
		NULL, NULL);
}

void
settings_define(void)
{
	define_switch("pgbatis.batch_nested_selects",
				  "Runs all pending keys of a nested select as one query.",
				  &settings.batch_nested_selects, true);
	define_size("pgbatis.local_cache_size", "Memory for results kept until the transaction ends.",
				&settings.local_cache_kb, 16, 0);
	define_shared("pgbatis.shared_cache_size",
				  "Shared memory for results kept for all connections.", &settings.shared_cache_kb,
				  64 * KB_PER_MB, MAX_KILOBYTES, GUC_UNIT_KB);
	define_shared("pgbatis.server_stats_max", "Statements that are counted for all connections.",
				  &settings.server_stats_max, 5000, 1000000, 0);
	define_size("pgbatis.plan_cache_size", "Memory for the plans that a connection keeps.",
				&settings.plan_cache_kb, 32, 0);
	define_size("pgbatis.max_memory", "Memory that one call may use for its result.",
				&settings.max_memory_kb, 1024, 64);
	DefineCustomIntVariable("pgbatis.max_depth", "Deepest nesting of objects in a result.", NULL,
							&settings.max_depth, 1000, 1, 1000000, PGC_USERSET, 0, NULL, NULL,
							NULL);
	DefineCustomEnumVariable("pgbatis.log_level", "Prints SQL, row counts and cache hits.", NULL,
							 &settings.log_level, LOG_LEVEL_OFF, log_levels, PGC_USERSET, 0, NULL,
							 NULL, NULL);
	define_switch("pgbatis.log_parameters", "Adds parameter values to what log_level prints.",
				  &settings.log_parameters, false);
}
