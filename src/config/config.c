/*
 * config.c
 *	  Reads a mybatis-config.xml.
 */
#include "postgres.h"

#include "utils/formatting.h"

#include "config/config.h"
#include "xml/grammar.h"
#include "config/mybatis_settings.h"
#include "reflection/type_registry.h"
#include "util/words.h"

#define PRODUCT_NAME "PostgreSQL"

typedef struct ConfigReader
{
	Config *config;
	bool warn;
} ConfigReader;

static void
warn_skipped(const ConfigReader *reader, const XmlNode *element, const char *class_name,
			 const char *hint)
{
	if (reader->warn)
		ereport(
			WARNING, errcode(ERRCODE_WARNING),
			errmsg("<%s> \"%s\" at line %d is skipped", element->name, class_name, element->line),
			errhint("%s", hint));
}

static void
read_setting(const ConfigReader *reader, const XmlNode *element)
{
	Setting setting = {config_attribute(reader->config, element, "name"),
					   config_attribute(reader->config, element, "value"), element->line};

	if (!mybatis_setting_apply(reader->config, &setting))
	{
		const char *closest = words_closest(setting.name, mybatis_setting_names());

		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("setting \"%s\" at line %d is unknown", setting.name, setting.line),
				closest ? errhint("Perhaps you meant \"%s\".", closest) : 0);
	}
	if (strcmp(setting.name, "defaultEnumTypeHandler") == 0)
		warn_skipped(reader, element, setting.name, "Enums are their names here.");
}

static char *
lower_case(const char *name)
{
	return asc_tolower(name, strlen(name));
}

static void
read_alias(Config *config, const XmlNode *element)
{
	const char *class_name = config_attribute(config, element, "type");
	const char *alias = config_attribute(config, element, "alias");

	properties_set(&config->aliases, lower_case(alias ? alias : words_last_part(class_name)),
				   class_name);
}

/* Without properties the id is the product's name; with them, the first that is part of it. */
static void
read_id_provider(const ConfigReader *reader, const XmlNode *provider)
{
	Config *config = reader->config;
	const char *type = config_attribute(config, provider, "type");
	ListCell *cell;

	if (!words_contain("db_vendor vendor vendordatabaseidprovider",
					   lower_case(words_last_part(type))))
		warn_skipped(reader, provider, type, "Its properties are read as DB_VENDOR reads them.");

	config->database_id_given = true;
	config->database_id = PRODUCT_NAME;
	foreach(cell, provider->children)
	{
		const XmlNode *property = lfirst(cell);

		if (property->name == NULL)
			continue;
		config->database_id = NULL;
		if (strstr(PRODUCT_NAME, config_attribute(config, property, "name")) != NULL)
		{
			config->database_id = config_attribute(config, property, "value");
			return;
		}
	}
}

static void
read_entry(const ConfigReader *reader, const XmlNode *section, const XmlNode *entry)
{
	if (xml_is(entry, "setting"))
		read_setting(reader, entry);
	else if (xml_is(entry, "typeAlias"))
		read_alias(reader->config, entry);
	else if (xml_is(section, "typeAliases") && xml_is(entry, "package"))
		reader->config->alias_packages =
			list_concat(reader->config->alias_packages,
						words_split(config_attribute(reader->config, entry, "name"), ",; \t\n"));
	else if (xml_is(section, "typeHandlers") && entry->name != NULL)
		warn_skipped(reader, entry,
					 xml_attribute(entry, xml_is(entry, "package") ? "name" : "handler"),
					 "A type handler applies here only where a mapping names it with "
					 "typeHandler=, after pgbatis.register_type_handler.");
}

static void
read_section(const ConfigReader *reader, const XmlNode *section)
{
	ListCell *cell;

	if (xml_is(section, "databaseIdProvider"))
		read_id_provider(reader, section);
	else if (words_contain("objectFactory objectWrapperFactory", section->name))
		warn_skipped(reader, section, xml_attribute(section, "type"),
					 "Results are built here without it.");
	else if (words_contain("settings typeAliases typeHandlers", section->name))
		foreach(cell, section->children)
			read_entry(reader, section, lfirst(cell));
}

static void
read_properties(const ConfigReader *reader, const XmlNode *section)
{
	const char *file = xml_attribute(section, "resource");
	ListCell *cell;

	if (file == NULL)
		file = xml_attribute(section, "url");
	if (file != NULL)
		warn_skipped(reader, section, file,
					 "No file is read: write its entries as <property> elements.");
	foreach(cell, section->children)
		if (xml_is(lfirst(cell), "property"))
			properties_set(&reader->config->properties, xml_attribute(lfirst(cell), "name"),
						   xml_attribute(lfirst(cell), "value"));
}

const XmlNode *
config_parse(const char *source)
{
	const XmlNode *root = xml_read(source);

	grammar_check_config(root);
	return root;
}

static void
override_properties(Config *config, Properties overrides)
{
	Properties *own = palloc(sizeof(Properties));

	*own = config->properties;
	config->properties = (Properties){own, overrides.values};
}

Config *
config_read(const XmlNode *root, Properties overrides, bool warn)
{
	ConfigReader reader = {palloc0(sizeof(Config)), warn};
	List *sections = root ? root->children : NIL;
	ListCell *cell;

	reader.config->database_id = "postgresql";
	reader.config->auto_mapping = AUTO_MAPPING_PARTIAL;
	reader.config->cache_enabled = true;

	foreach(cell, sections)
		if (xml_is(lfirst(cell), "properties"))
			read_properties(&reader, lfirst(cell));
	override_properties(reader.config, overrides);
	foreach(cell, sections)
		if (((XmlNode *) lfirst(cell))->name != NULL)
			read_section(&reader, lfirst(cell));
	return reader.config;
}

const char *
config_class(const Config *config, const char *name)
{
	const char *alias = lower_case(name);
	const char *class_name = config->types ? type_registry_alias(config->types, alias) : NULL;

	if (class_name == NULL)
		class_name = properties_get(&config->aliases, alias);
	if (class_name == NULL && config->types != NULL && config->alias_packages != NIL &&
		javatype_of_class(name) == JAVA_BEAN)
		class_name = type_registry_package_alias(config->types, config->alias_packages, alias);
	return class_name ? class_name : name;
}

const JavaClass *
config_java_class(const Config *config, const char *name)
{
	if (config->types == NULL || name == NULL)
		return NULL;
	return type_registry_class(config->types, javatype_full_name(config_class(config, name)));
}

int
config_database_rank(const Config *config, const char *database_id)
{
	if (database_id == NULL)
		return 1;
	if (config->database_id != NULL && strcmp(database_id, config->database_id) == 0)
		return 3;
	if (!config->database_id_given &&
		words_contain("postgresql postgres pg", lower_case(database_id)))
		return 2;
	return 0;
}
