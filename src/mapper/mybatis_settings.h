/*
 * mybatis_settings.h
 *	  MyBatis' settings, whether a config's <setting> or set_option gives them.
 */
#ifndef PGBATIS_MYBATIS_SETTINGS_H
#define PGBATIS_MYBATIS_SETTINGS_H

#include "mapper/config.h"

typedef struct Setting
{
	const char *name;
	const char *value; /* must last as long as the Config */
	int line;		   /* in the config, or 0 for an option */
} Setting;

/* Returns false if MyBatis has no such setting.  Raises an error for a value that it cannot have.
 */
extern bool mybatis_setting_apply(Config *config, const Setting *setting);

extern List *mybatis_setting_names(void);

/* The position of the value among the space-separated choices, in any case, or else an error. */
extern int mybatis_setting_choice(const Setting *setting, const char *choices);
extern void mybatis_setting_refuse(const Setting *setting, const char *hint)
	__attribute__((noreturn));

/* Reads a whole number that is not negative.  Returns false if the text is none. */
extern bool mybatis_setting_parse_count(const char *text, int *count);

#endif
