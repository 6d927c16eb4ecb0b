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

typedef struct Config
{
	Properties properties;
	Properties aliases;		 /* lower-case alias to class name */
	const char *database_id; /* NULL if a provider has none for us */
	bool has_id_provider;

	AutoMapping auto_mapping;
	int default_timeout; /* seconds, or 0 */
	bool aggressive_lazy_loading;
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
} Config;

/*
 * Reads a config into the current memory context; a NULL root gives the defaults.  With "warn",
 * each part that would change results in Java and is skipped here gets a WARNING.
 */
extern Config *config_read(const XmlNode *root, bool warn);

/* The class that a type alias stands for, or else the name itself. */
extern const char *config_class(const Config *config, const char *name);

/* How well an element's databaseId (or NULL) fits us.  The highest wins; 0 is another vendor's. */
extern int config_database_rank(const Config *config, const char *database_id);

/* An attribute with properties filled in, or NULL. */
static inline const char *
config_attribute(const Config *config, const XmlNode *element, const char *name)
{
	return properties_fill(&config->properties, xml_attribute(element, name));
}

/* Reads a whole number that is not negative.  Returns false if the text is none. */
extern bool config_parse_count(const char *text, int *count);

#endif
