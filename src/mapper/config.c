/*
 * config.c
 *	  Reads a mybatis-config.xml.
 */
#include "postgres.h"

#include <limits.h>

#include "common/string.h"
#include "utils/formatting.h"

#include "mapper/config.h"
#include "util/words.h"

#define PRODUCT_NAME "PostgreSQL"

static const struct
{
	const char *name;
	Size offset;
} switches[] = {
	{"aggressiveLazyLoading", offsetof(Config, aggressive_lazy_loading)},
	{"cacheEnabled", offsetof(Config, cache_enabled)},
	{"callSettersOnNulls", offsetof(Config, call_setters_on_nulls)},
	{"lazyLoadingEnabled", offsetof(Config, lazy_loading)},
	{"mapUnderscoreToCamelCase", offsetof(Config, camel_case)},
	{"nullableOnForEach", offsetof(Config, nullable_foreach)},
	{"returnInstanceForEmptyRow", offsetof(Config, instance_for_empty_row)},
	{"shrinkWhitespacesInSql", offsetof(Config, shrink_whitespace)},
	{"useGeneratedKeys", offsetof(Config, use_generated_keys)},
};

#define VALUED_SETTINGS                                                                            \
	"autoMappingBehavior localCacheScope defaultScriptingLanguage defaultEnumTypeHandler "         \
	"defaultStatementTimeout"

/* These are about JDBC, reflection or logging in Java. */
static const char *const idle_settings =
	"argNameBasedConstructorAutoMapping autoMappingUnknownColumnBehavior configurationFactory "
	"defaultExecutorType defaultFetchSize defaultResultSetType defaultSqlProviderType "
	"jdbcTypeForNull lazyLoadTriggerMethods logImpl logPrefix multipleResultSetsEnabled "
	"proxyFactory safeResultHandlerEnabled safeRowBoundsEnabled useActualParamName useColumnLabel "
	"vfsImpl";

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

/* The position of the setting's value among "choices". */
static int
read_choice(const XmlNode *setting, const char *value, const char *choices)
{
	ListCell *cell;

	foreach(cell, words_split(choices, " "))
		if (pg_strcasecmp(value, lfirst(cell)) == 0)
			return foreach_current_index(cell);
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("setting \"%s\" at line %d has the invalid value \"%s\"",
				   xml_attribute(setting, "name"), setting->line, value),
			errhint("The values are: %s.", choices));
}

static void
refuse_setting(const XmlNode *setting, const char *name)
{
	List *names = words_split(psprintf("%s %s", VALUED_SETTINGS, idle_settings), " ");
	const char *closest;

	for (int i = 0; i < lengthof(switches); i++)
		names = lappend(names, unconstify(char *, switches[i].name));
	closest = words_closest(name, names);
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("setting \"%s\" at line %d is unknown", name, setting->line),
			closest ? errhint("Perhaps you meant \"%s\".", closest) : 0);
}

static void
read_setting(const ConfigReader *reader, const XmlNode *setting)
{
	Config *config = reader->config;
	const char *name = config_attribute(config, setting, "name");
	const char *value = config_attribute(config, setting, "value");

	for (int i = 0; i < lengthof(switches); i++)
		if (strcmp(name, switches[i].name) == 0)
		{
			*((bool *) config + switches[i].offset) = read_choice(setting, value, "false true");
			return;
		}

	if (strcmp(name, "autoMappingBehavior") == 0)
		config->auto_mapping = read_choice(setting, value, "NONE PARTIAL FULL");
	else if (strcmp(name, "localCacheScope") == 0)
		config->cache_per_call = read_choice(setting, value, "SESSION STATEMENT");
	else if (strcmp(name, "defaultScriptingLanguage") == 0)
		config->language = value;
	else if (strcmp(name, "defaultEnumTypeHandler") == 0)
		warn_skipped(reader, setting, name, "Enums are their names here.");
	else if (strcmp(name, "defaultStatementTimeout") == 0)
	{
		if (!config_parse_count(value, &config->default_timeout))
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("setting \"%s\" at line %d is not a number of seconds", name,
						   setting->line));
	}
	else if (!words_contain(idle_settings, name))
		refuse_setting(setting, name);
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

	config->has_id_provider = true;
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
	else if (xml_is(entry, "plugin"))
		warn_skipped(reader, entry, xml_attribute(entry, "interceptor"),
					 "Plugins are Java: statements run here without it.");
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
	else if (words_contain("settings typeAliases plugins typeHandlers", section->name))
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

Config *
config_read(const XmlNode *root, bool warn)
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
	foreach(cell, sections)
		if (((XmlNode *) lfirst(cell))->name != NULL)
			read_section(&reader, lfirst(cell));
	return reader.config;
}

const char *
config_class(const Config *config, const char *name)
{
	const char *class_name = properties_get(&config->aliases, lower_case(name));

	return class_name ? class_name : name;
}

int
config_database_rank(const Config *config, const char *database_id)
{
	if (database_id == NULL)
		return 1;
	if (config->database_id != NULL && strcmp(database_id, config->database_id) == 0)
		return 3;
	if (!config->has_id_provider &&
		words_contain("postgresql postgres pg", lower_case(database_id)))
		return 2;
	return 0;
}

bool
config_parse_count(const char *text, int *count)
{
	char *end;

	errno = 0;
	*count = strtoint(text, &end, 10);
	return errno == 0 && end != text && *end == '\0' && *count >= 0;
}
