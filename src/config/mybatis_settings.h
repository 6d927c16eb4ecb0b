/*
 * mybatis_settings.h
 *	  MyBatis' settings, whether a config's <setting> or set_option gives them.
 */
#ifndef PGBATIS_MYBATIS_SETTINGS_H
#define PGBATIS_MYBATIS_SETTINGS_H

#include "nodes/pg_list.h"

#include "xml/property_parser.h"

typedef enum AutoMapping
{
	AUTO_MAPPING_NONE,
	AUTO_MAPPING_PARTIAL,
	AUTO_MAPPING_FULL
} AutoMapping;

/* The release whose answers we give, where they differ. */
typedef enum MybatisVersion
{
	MYBATIS_3_5,
	MYBATIS_3_6
} MybatisVersion;

typedef struct Config
{
	Properties properties;
	Properties aliases;		 /* lower-case alias to class name */
	List *alias_packages;	 /* those of <typeAliases> */
	const char *database_id; /* NULL if a provider has none for us */
	bool database_id_given;	 /* by a provider or an option; else see database_id.c */

	AutoMapping auto_mapping;
	int default_timeout; /* seconds, or 0 */
	bool aggressive_lazy_loading;
	bool arguments_by_name; /* argNameBasedConstructorAutoMapping */
	bool cache_enabled;
	bool cache_per_call; /* localCacheScope=STATEMENT */
	bool call_setters_on_nulls;
	bool camel_case;
	bool instance_for_empty_row;
	bool lazy_loading;
	bool nullable_foreach;
	bool shrink_whitespace;
	bool use_generated_keys;
	const char *language; /* defaultScriptingLanguage, or NULL */

	/* Only options set these. */
	MybatisVersion mybatis_version;
	List *statement_options; /* the StoredOptions that take a pattern */

	struct TypeRegistry *types; /* from load_types, or NULL if nothing is declared */
	List *interceptors;			/* all that are registered, in their order */
} Config;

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
