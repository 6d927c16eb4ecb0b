/*
 * mybatis_settings.c
 *	  Checks the value of a MyBatis setting, and puts it into a Config.
 */
#include "postgres.h"

#include "common/string.h"

#include "reflection/javatype.h"
#include "config/mybatis_settings.h"
#include "util/words.h"

#define BOOLEANS "false true"

static const struct
{
	const char *name;
	Size offset;
} switches[] = {
	{"aggressiveLazyLoading", offsetof(Config, aggressive_lazy_loading)},
	{"argNameBasedConstructorAutoMapping", offsetof(Config, arguments_by_name)},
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
	"autoMappingBehavior localCacheScope defaultScriptingLanguage defaultStatementTimeout"

/* These are about JDBC, reflection or logging in Java, and have no effect here. */
static const struct
{
	const char *name;
	const char *choices; /* or NULL */
} java_settings[] = {
	{"autoMappingUnknownColumnBehavior", "NONE WARNING FAILING"},
	{"configurationFactory"},
	{"defaultEnumTypeHandler"},
	{"defaultExecutorType", "SIMPLE REUSE BATCH"},
	{"defaultFetchSize"},
	{"defaultResultSetType", "DEFAULT FORWARD_ONLY SCROLL_INSENSITIVE SCROLL_SENSITIVE"},
	{"defaultSqlProviderType"},
	{"jdbcTypeForNull"},
	{"lazyLoadTriggerMethods"},
	{"logImpl"},
	{"logPrefix"},
	{"multipleResultSetsEnabled", BOOLEANS},
	{"proxyFactory"},
	{"safeResultHandlerEnabled", BOOLEANS},
	{"safeRowBoundsEnabled", BOOLEANS},
	{"useActualParamName", BOOLEANS},
	{"useColumnLabel", BOOLEANS},
	{"vfsImpl"},
};

List *
mybatis_setting_names(void)
{
	List *names = words_split(VALUED_SETTINGS, " ");

	for (int i = 0; i < lengthof(switches); i++)
		names = lappend(names, unconstify(char *, switches[i].name));
	for (int i = 0; i < lengthof(java_settings); i++)
		names = lappend(names, unconstify(char *, java_settings[i].name));
	return names;
}

void
mybatis_setting_refuse(const Setting *setting, const char *hint)
{
	const char *value = words_excerpt(setting->value);

	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			setting->line > 0
				? errmsg("setting \"%s\" at line %d has the invalid value \"%s\"", setting->name,
						 setting->line, value)
				: errmsg("option \"%s\" has the invalid value \"%s\"", setting->name, value),
			errhint("%s", hint));
}

int
mybatis_setting_choice(const Setting *setting, const char *choices)
{
	ListCell *cell;

	foreach(cell, words_split(choices, " "))
		if (pg_strcasecmp(setting->value, lfirst(cell)) == 0)
			return foreach_current_index(cell);
	mybatis_setting_refuse(setting, psprintf("The values are: %s.", choices));
}

bool
mybatis_setting_parse_count(const char *text, int *count)
{
	char *end;

	errno = 0;
	*count = strtoint(text, &end, 10);
	return errno == 0 && end != text && *end == '\0' && *count >= 0;
}

static int
read_count(const Setting *setting, const char *unit)
{
	int count;

	if (!mybatis_setting_parse_count(setting->value, &count))
		mybatis_setting_refuse(setting, psprintf("It is a number of %s.", unit));
	return count;
}

/* A config is an application's file, and is not refused for a value that nothing here reads. */
static void
check_java_setting(const Setting *setting, const char *choices)
{
	Oid type;

	if (setting->line > 0)
		return;
	if (choices != NULL)
		mybatis_setting_choice(setting, choices);
	else if (strcmp(setting->name, "defaultFetchSize") == 0)
		read_count(setting, "rows");
	else if (strcmp(setting->name, "jdbcTypeForNull") == 0 && !javatype_jdbc(setting->value, &type))
		mybatis_setting_refuse(setting, "It is a JDBC type, such as NULL or OTHER.");
}

bool
mybatis_setting_apply(Config *config, const Setting *setting)
{
	const char *name = setting->name;

	for (int i = 0; i < lengthof(switches); i++)
		if (strcmp(name, switches[i].name) == 0)
		{
			*((bool *) config + switches[i].offset) = mybatis_setting_choice(setting, BOOLEANS);
			return true;
		}
	for (int i = 0; i < lengthof(java_settings); i++)
		if (strcmp(name, java_settings[i].name) == 0)
		{
			check_java_setting(setting, java_settings[i].choices);
			return true;
		}

	if (strcmp(name, "autoMappingBehavior") == 0)
		config->auto_mapping = mybatis_setting_choice(setting, "NONE PARTIAL FULL");
	else if (strcmp(name, "localCacheScope") == 0)
		config->cache_per_call = mybatis_setting_choice(setting, "SESSION STATEMENT");
	else if (strcmp(name, "defaultScriptingLanguage") == 0)
		config->language = setting->value;
	else if (strcmp(name, "defaultStatementTimeout") == 0)
		config->default_timeout = read_count(setting, "seconds");
	else
		return false;
	return true;
}
