/*
 * settings.h
 *	  The pgbatis.* settings.  They change cost, limits or logging, never a result.
 */
#ifndef PGBATIS_SETTINGS_H
#define PGBATIS_SETTINGS_H

/* The value of pgbatis.log_level that prints nothing; the others are elevels. */
#define LOG_LEVEL_OFF 0

typedef struct Settings
{
	bool batch_nested_selects;
	int local_cache_kb;
	int shared_cache_kb;
	int server_stats_max;
	int plan_cache_kb;
	int max_memory_kb;
	int max_depth;
	int log_level;
	bool log_parameters;
} Settings;

extern Settings settings;

extern void settings_define(void);

#endif
