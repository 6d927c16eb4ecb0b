/*
 * config.h
 *	  What a mybatis-config.xml says that has a meaning inside the server.
 */
#ifndef PGBATIS_CONFIG_H
#define PGBATIS_CONFIG_H

#include "config/mybatis_settings.h"
#include "xml/xnode.h"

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
