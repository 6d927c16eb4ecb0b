/*
 * starter.c
 *	  Turns the keys of MyBatis' and MyBatis-Plus' starters for Spring Boot into options.
 */
#include "postgres_fe.h"

#include "spring/placeholders.h"
#include "spring/property_name.h"
#include "spring/secrets.h"
#include "spring/starter.h"
#include "util/path.h"
#include "util/text.h"

/* Special values of "choices". */
static const char BOOLEAN[] = "true or false";
static const char SECONDS[] = "a number of seconds";

typedef struct Setting
{
	const char *option;
	const char *choices; /* NULL for any text */
	const char *key;	 /* uniform, after the starter; NULL for "configuration." and the option */
} Setting;

/* Those that have an effect in pgbatis. */
static const Setting settings[] = {
	{"aggressiveLazyLoading", BOOLEAN},
	{"argNameBasedConstructorAutoMapping", BOOLEAN},
	{"autoMappingBehavior", "NONE, PARTIAL, FULL"},
	{"cacheEnabled", BOOLEAN},
	{"callSettersOnNulls", BOOLEAN},
	{"databaseId"},
	{"defaultScriptingLanguage"},
	{"defaultScriptingLanguage", NULL, "configuration.defaultscriptinglanguagedriver"},
	{"defaultScriptingLanguage", NULL, "defaultscriptinglanguagedriver"},
	{"defaultStatementTimeout", SECONDS},
	{"lazyLoadingEnabled", BOOLEAN},
	{"localCacheScope", "SESSION, STATEMENT"},
	{OPTION_CAMEL_CASE, BOOLEAN},
	{"nullableOnForEach", BOOLEAN},
	{"returnInstanceForEmptyRow", BOOLEAN},
	{"shrinkWhitespacesInSql", BOOLEAN},
	{"useGeneratedKeys", BOOLEAN},
	{CONFIG_LOCATION, NULL, "configlocation"},
};

/* The maps of variables, and the number of elements before a variable's name.  The later wins. */
static const struct
{
	const char *key;
	int nelements;
} variable_maps[] = {{"configuration.variables.", 3}, {"configurationproperties.", 2}};

bool
starter_owns(const char *starter, const Property *property)
{
	const char *rest = text_after(property->name, starter);

	return rest != NULL && *rest == '.';
}

static const char *
key_after_starter(const Property *property)
{
	return strchr(property->name, '.') + 1;
}

static const char *
key_of(const Setting *setting)
{
	return setting->key ? setting->key
						: psprintf("configuration.%s", property_name_word(setting->option));
}

bool
starter_reads(const Property *property)
{
	const char *key = key_after_starter(property);

	for (int i = 0; i < lengthof(settings); i++)
		if (strcmp(key, key_of(&settings[i])) == 0)
			return true;
	for (int i = 0; i < lengthof(variable_maps); i++)
		if (text_after(key, variable_maps[i].key))
			return true;
	return text_matches(key, "^mapperlocations(\\.[0-9]+)?$");
}

bool
starter_gives(const char *option)
{
	for (int i = 0; i < lengthof(settings); i++)
		if (strcmp(option, settings[i].option) == 0)
			return true;
	return text_after(option, OPTION_PROPERTY_PREFIX) != NULL;
}

/* The value as MyBatis spells it, or NULL if Spring cannot convert it. */
static const char *
convert(const char *text, const char *choices)
{
	Vector words = text_split(choices, ", ");
	const char *word;

	if (choices == BOOLEAN)
		return text_matches(text, "^(true|on|yes|1)$")	  ? "true"
			   : text_matches(text, "^(false|off|no|0)$") ? "false"
														  : NULL;
	if (choices == SECONDS)
		return text_matches(text, "^\\+?[0-9]{1,9}$") ? psprintf("%ld", strtol(text, NULL, 10))
													  : NULL;
	foreach(word, &words)
		if (strcmp(property_name_word(word), property_name_word(text)) == 0)
			return word;
	return NULL;
}

/* "choices" is as in a Setting.  One of those is no secret, whatever else has that value. */
static SpringOption *
read_option(const Binding *binding, const char *name, const Property *property, const char *choices)
{
	SpringOption *option = pg_malloc(sizeof(SpringOption));
	Resolved resolved = placeholders_resolve(binding->environment, property);
	const char *key = psprintf("%s: %s", property_place(property), property->key);

	*binding->budget -= resolved.bytes;
	*option = (SpringOption){.name = name, .source = property};
	if (resolved.has_secret ||
		(resolved.text != NULL && choices == NULL &&
		 secrets_value_is_secret(binding->environment->application, resolved.text)))
		option->why_not = psprintf("%s looks like a secret, and every role can read options", key);
	else if (resolved.text == NULL)
		option->why_not = psprintf("%s is ambiguous: %s", key, resolved.doubt);
	else if (choices == NULL || *text_trim(resolved.text) == '\0')
		option->value = resolved.text;
	else if ((option->value = convert(text_trim(resolved.text), choices)) == NULL)
	{
		option->why_not = psprintf("%s is invalid: it takes %s", key, choices);
		option->invalid = true;
	}
	return option;
}

static void
put_option(Binding *binding, const SpringOption *option)
{
	if (map_get(&binding->options, option->name) == NULL)
		vector_add(&binding->names, option->name);
	map_put(&binding->options, option->name, option);
}

/* A location as a pattern for the end of a path, which does not tell where the class path is. */
static const char *
location_pattern(const char *location)
{
	if (text_matches(location, "^(classpath\\*?|file):"))
		location = strchr(location, ':') + 1;
	return location + strspn(location, "/");
}

static const char *
locate_config(const Application *application, const char *location)
{
	const char *path = path_join(application->folder, location_pattern(location));

	return path_is_file(path) ? path_resolve_file(path) : location_pattern(location);
}

/* An empty value leaves a setting as it is without the key. */
static void
bind_setting(Binding *binding, const Setting *setting)
{
	const Property *property =
		environment_get(binding->environment, psprintf("%s.%s", binding->starter, key_of(setting)));
	SpringOption *option;

	if (property == NULL)
		return;
	option = read_option(binding, setting->option, property, setting->choices);
	if (option->value != NULL && *(option->value = text_trim(option->value)) == '\0')
		return;
	if (option->value != NULL && strcmp(option->name, CONFIG_LOCATION) == 0)
		option->value = locate_config(binding->environment->application, option->value);
	put_option(binding, option);
}

static void
bind_variables(Binding *binding, const char *map, int nelements)
{
	const char *prefix = psprintf("%s.%s", binding->starter, map);
	const Document *document;
	const Property *property;

	foreach(document, &binding->environment->documents)
		foreach(property, &document->properties)
			if (*binding->budget >= 0 && text_after(property->name, prefix))
			{
				const char *name = psprintf(OPTION_PROPERTY_PREFIX "%s",
											property_name_map_key(&property->elements, nelements));
				const Property *winner = environment_get(binding->environment, property->name);

				if (strcmp(name, OPTION_PROPERTY_PREFIX) != 0)
					put_option(binding, read_option(binding, name, winner, NULL));
			}
}

/* A list is not merged: that of the strongest document counts. */
static void
bind_mapper_locations(Binding *binding)
{
	const char *key = psprintf("%s.mapperlocations", binding->starter);
	Vector list = {0};
	const Document *document;
	const Property *property;

	foreach(document, &binding->environment->documents)
		if (document_list(document, key).count > 0)
			list = document_list(document, key);
	foreach(property, &list)
	{
		const SpringOption *whole = read_option(binding, "mapper-locations", property, NULL);
		Vector locations = {0};
		const char *location;

		if (*binding->budget < 0)
			return;
		if (whole->value == NULL)
			vector_add(&binding->mapper_locations, whole);
		else
			text_add_list(&locations, whole->value);
		foreach(location, &locations)
		{
			SpringOption *pattern = pg_malloc(sizeof(SpringOption));

			*pattern = *whole;
			pattern->value = location_pattern(location);
			vector_add(&binding->mapper_locations, pattern);
		}
	}
}

Binding *
starter_bind(const char *starter, const Environment *environment, int64 *budget)
{
	static const SpringOption camel_case = {OPTION_CAMEL_CASE, "true"};
	Binding *binding = pg_malloc(sizeof(Binding));

	*binding = (Binding){environment, starter, budget};
	if (strcmp(starter, STARTER_MYBATIS_PLUS) == 0)
		put_option(binding, &camel_case);
	for (int i = 0; i < lengthof(settings); i++)
		bind_setting(binding, &settings[i]);
	for (int i = 0; i < lengthof(variable_maps); i++)
		bind_variables(binding, variable_maps[i].key, variable_maps[i].nelements);
	bind_mapper_locations(binding);
	return binding;
}
