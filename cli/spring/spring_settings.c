/*
 * spring_settings.c
 *	  Finds the MyBatis settings on which a project's Spring Boot files agree.
 *
 * The files do not tell which application the mappers are for, with which profiles it is started,
 * or which starter it has.  So we bind the keys in each of those ways.  An option is certain if it
 * comes out the same in all of them, and ambiguous otherwise.
 */
#include "postgres_fe.h"

#include "spring/profiles.h"
#include "spring/property_name.h"
#include "spring/spring_file.h"
#include "spring/spring_settings.h"
#include "util/bytes.h"
#include "util/message.h"
#include "util/path.h"
#include "util/text.h"

/* Placeholders and profiles multiply what a small file has. */
#define MAX_VALUES_MB 64

static const char *const starters[] = {STARTER_MYBATIS, STARTER_MYBATIS_PLUS};

static bool
uses_starter(const Application *application, const char *starter)
{
	const Document *document;
	const Property *property;

	foreach(document, &application->documents)
		foreach(property, &document->properties)
			if (starter_owns(starter, property))
				return true;
	return false;
}

/* Returns false after it has said that there are too many. */
static bool
add_bindings(Vector *bindings, const Application *application, const Vector *profiles)
{
	int64 budget = (int64) MAX_VALUES_MB * MEGABYTE;

	for (int i = 0; i < lengthof(starters); i++)
	{
		Vector environments;
		const Environment *environment;

		if (!uses_starter(application, starters[i]))
			continue;
		environments = environment_candidates(application, profiles);
		if (environments.count == 0)
		{
			say("the profiles in \"%s\" have more combinations than the limit of %d; choose with "
				"--profile",
				application->folder, MAX_ENVIRONMENTS);
			return false;
		}
		foreach(environment, &environments)
		{
			vector_add(bindings, starter_bind(starters[i], environment, &budget));
			if (budget < 0)
			{
				say("the values in \"%s\", under all profiles, are larger than the limit of %d MB",
					application->folder, MAX_VALUES_MB);
				return false;
			}
		}
	}
	return true;
}

/* What sets this binding apart from the other. */
static const char *
circumstance(const Binding *binding, const Binding *other)
{
	const Environment *environment = binding->environment;

	if (environment->application != other->environment->application)
		return psprintf("for the application in %s",
						path_shorten(environment->application->folder));
	if (strcmp(binding->starter, other->starter) != 0)
		return strcmp(binding->starter, STARTER_MYBATIS) == 0 ? "for MyBatis' starter"
															  : "for MyBatis-Plus' starter";
	if (environment->chosen.count == 0)
		return "without a profile";
	return psprintf("with --profile %s", vector_join(&environment->chosen, ","));
}

/* The value of a variable stays out of messages. */
static const char *
describe_side(const char *name, const Binding *binding, const Binding *other)
{
	const SpringOption *option = map_get(&binding->options, name);

	if (option == NULL)
		return psprintf("not set %s", circumstance(binding, other));
	return psprintf("%s %s (%s)", text_after(name, OPTION_PROPERTY_PREFIX) ? "set" : option->value,
					circumstance(binding, other),
					option->source ? property_place(option->source) : "its default");
}

static bool
options_agree(const SpringOption *a, const SpringOption *b)
{
	return a && b ? strcmp(a->value, b->value) == 0 : a == b;
}

static const SpringOption *
decide(const Vector *bindings, const char *name)
{
	const Binding *first = bindings->items[0];
	const SpringOption *decided = map_get(&first->options, name);
	const Binding *binding;
	const SpringOption *option;
	SpringOption *ambiguous;

	foreach(binding, bindings)
		if ((option = map_get(&binding->options, name)) != NULL && option->value == NULL)
			return option;
	foreach(binding, bindings)
	{
		option = map_get(&binding->options, name);
		if (options_agree(decided, option))
		{
			/* A key says more than a default does. */
			decided = decided && decided->source == NULL ? option : decided;
			continue;
		}
		ambiguous = pg_malloc(sizeof(SpringOption));
		*ambiguous = option && option->source ? *option : decided ? *decided : *option;
		ambiguous->value = NULL;
		ambiguous->why_not = psprintf(
			"%s is ambiguous: it is %s, but %s%s",
			ambiguous->source ? ambiguous->source->key : name, describe_side(name, first, binding),
			decided && option && text_after(name, OPTION_PROPERTY_PREFIX) ? "differently " : "",
			describe_side(name, binding, first));
		return ambiguous;
	}
	return decided;
}

static void
decide_options(SpringSettings *settings, const Vector *bindings)
{
	Vector names = {0};
	const Binding *binding;
	const char *name;

	foreach(binding, bindings)
		foreach(name, &binding->names)
			vector_add(&names, name);
	vector_sort_strings(&names);
	for (int i = 0; i < names.count; i++)
	{
		name = names.items[i];
		if (i > 0 && strcmp(name, names.items[i - 1]) == 0)
			continue;
		if (strcmp(name, CONFIG_LOCATION) == 0)
			settings->config_location = decide(bindings, name);
		else
			vector_add(&settings->options, decide(bindings, name));
	}
}

/* A mapper that any of the bindings would load is one of the project's. */
static Vector
all_mapper_locations(const Vector *bindings)
{
	Vector patterns = {0};
	const Binding *binding;
	const SpringOption *location;

	foreach(binding, bindings)
		foreach(location, &binding->mapper_locations)
		{
			if (location->value == NULL)
			{
				say("%s; it is not applied", location->why_not);
				return (Vector){0};
			}
			vector_add_new_string(&patterns, location->value);
		}
	return patterns;
}

/* With the keys in the spelling of an environment variable, which Spring ignores in a file. */
static bool
is_unused(const Property *property)
{
	for (int i = 0; i < lengthof(starters); i++)
		if (starter_owns(starters[i], property))
			return !starter_reads(property) && *property->value != '\0';
	return text_after(property->name, STARTER_MYBATIS) && property->elements.count == 1 &&
		   *property->value != '\0';
}

static void
report_unused(const SpringFile *file, bool uses_mybatis)
{
	Vector keys = {0};
	const Document *document;
	const Property *property;

	foreach(document, &file->documents)
	{
		Vector imports = document_list(document, "spring.config.import");

		foreach(property, &document->properties)
			if (is_unused(property))
				vector_add_new_string(&keys, property->key);
		if (imports.count > 0 &&
			(uses_mybatis || text_matches(((Property *) imports.items[0])->value, "mybatis")))
			say("%s: spring.config.import is not followed; name the files that have MyBatis "
				"settings",
				property_place(imports.items[0]));
	}
	if (keys.count > 0)
		say("%s: not applied, since pgbatis has no use for them: %s", path_shorten(file->path),
			vector_join(&keys, ", "));
}

static bool
mentions_profile(const Vector *files, const char *profile)
{
	const SpringFile *file;
	const Document *document;

	foreach(file, files)
		foreach(document, &file->documents)
		{
			Vector names = profiles_named_by(document);

			if (vector_find_string(&names, profile) >= 0 ||
				document_list(document,
							  psprintf("spring.profiles.group.%s", property_name_word(profile)))
						.count > 0)
				return true;
		}
	return false;
}

static Vector
read_files(const Vector *paths, bool *faulty)
{
	Vector files = {0};
	const char *path;

	foreach(path, paths)
	{
		bool concerns_mybatis;
		const SpringFile *file = spring_file_read(path, &concerns_mybatis);

		if (file->problem == NULL)
			vector_add(&files, file);
		else
			say("%s%s", file->problem, concerns_mybatis ? "" : "; skipping that file");
		*faulty |= file->problem != NULL && concerns_mybatis;
	}
	return files;
}

SpringSettings
spring_settings_read(const Vector *paths, const Vector *profiles)
{
	SpringSettings settings = {0};
	Vector files = read_files(paths, &settings.faulty);
	Vector applications = environment_applications(&files);
	Vector bindings = {0};
	const Application *application;
	const SpringFile *file;
	const char *profile;

	foreach(application, &applications)
		settings.faulty = settings.faulty || !add_bindings(&bindings, application, profiles);
	if (settings.faulty)
	{
		say("no setting of Spring Boot is applied; mend that, or use --exclude");
		return settings;
	}

	foreach(profile, profiles)
		if (!mentions_profile(&files, profile))
			say("no file of Spring Boot has the profile \"%s\"", profile);
	foreach(file, &files)
		report_unused(file, bindings.count > 0);
	settings.found = files.count > 0;
	if (bindings.count > 0)
		decide_options(&settings, &bindings);
	settings.mapper_locations = all_mapper_locations(&bindings);
	return settings;
}

bool
spring_settings_are_in(const char *path)
{
	bool concerns_mybatis;
	const SpringFile *file = spring_file_read(path, &concerns_mybatis);
	const Document *document;
	const Property *property;

	foreach(document, &file->documents)
		foreach(property, &document->properties)
			if (starter_owns(STARTER_MYBATIS_PLUS, property) ||
				(starter_owns(STARTER_MYBATIS, property) && starter_reads(property) &&
				 !text_after(property->name, STARTER_MYBATIS ".mapperlocations")))
				return true;
	return false;
}
