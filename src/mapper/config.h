/*
 * config.h
 *	  What a mybatis-config.xml says that has a meaning inside the server.
 */
#ifndef PGBATIS_CONFIG_H
#define PGBATIS_CONFIG_H

#include "mapper/property_parser.h"
#include "xml/xnode.h"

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
} Config;

/* Returns the root element, or raises an error if the text is not a config. */
extern const XmlNode *config_parse(const char *source);

/*
 * Reads a config into the current memory context; a NULL root gives the defaults.  "overrides" win
 * over its properties.  With "warn", each part that would change results in Java and is skipped
 * here gets a WARNING.
 */
extern Config *config_read(const XmlNode *root, Properties overrides, bool warn);

/* The class that a type alias stands for, or else the name itself. */
extern const char *config_class(const Config *config, const char *name);

/* The JavaClass for a class name or an alias; NULL for NULL, or if no types are loaded. */
extern const struct JavaClass *config_java_class(const Config *config, const char *name);

/* How well an element's databaseId (or NULL) fits us.  The highest wins; 0 is another vendor's. */
extern int config_database_rank(const Config *config, const char *database_id);

/* An attribute with properties filled in, or NULL. */
static inline const char *
config_attribute(const Config *config, const XmlNode *element, const char *name)
{
	return properties_fill(&config->properties, xml_attribute(element, name));
}

#endif
