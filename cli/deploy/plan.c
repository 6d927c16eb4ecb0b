/*
 * plan.c
 *	  Works out what a load will store, before there is a connection.
 */
#include "postgres_fe.h"

#include "deploy/plan.h"
#include "project/glob.h"
#include "project/walk.h"
#include "project/xml_scan.h"
#include "util/message.h"
#include "util/path.h"

static SpringSettings
read_spring_files(const Plan *plan)
{
	Vector paths = {0};
	bool any_given = false;
	const FoundFile *file;
	SpringSettings settings;

	foreach(file, &plan->sources.spring_files)
	{
		vector_add_new_string(&paths, file->path);
		any_given |= file->given != NULL;
	}
	settings = spring_settings_read(&paths, &plan->request->profiles);
	if (settings.faulty && any_given)
		exit(EXIT_TROUBLE);
	return settings;
}

/* It is natural to name only the folder of the mappers, which lies beside application.yml. */
static void
report_settings_above(const Vector *paths)
{
	const char *given;
	const char *path;

	foreach(given, paths)
	{
		Vector files = walk_spring_files_above(given);

		foreach(path, &files)
			if (spring_settings_are_in(path))
			{
				say("\"%s\" has MyBatis settings, but is not among the files; name it or its "
					"folder to have them applied",
					path_shorten(path));
				return;
			}
	}
}

static bool
file_matches(const SourceFile *file, const char *pattern)
{
	const char *copy;

	foreach(copy, &file->copies)
		if (strcmp(pattern, copy) == 0 || glob_matches(pattern, copy))
			return true;
	return strcmp(pattern, file->path) == 0 || glob_matches(pattern, file->path);
}

/* Of the configs that were found, the one that Spring's config-location names, or NULL. */
static const char *
located_config(const Plan *plan)
{
	const SpringOption *location = plan->spring.config_location;
	const char *match = NULL;
	int matches = 0;
	const SourceFile *config;

	if (location == NULL)
		return NULL;
	if (location->value == NULL)
	{
		say("%s; it is not applied, so choose with --config", location->why_not);
		return NULL;
	}
	foreach(config, &plan->sources.configs)
		if (file_matches(config, location->value))
		{
			match = config->path;
			matches++;
		}
	if (matches == 0)
		say("%s: %s is not applied, since \"%s\" is not among the files; give it with --config",
			property_place(location->source), location->source->key, location->value);
	return matches == 1 ? match : NULL;
}

static void
choose_config(Plan *plan)
{
	const char *given = plan->request->config;

	sources_choose_config(&plan->sources, given ? given : located_config(plan));
	if (given != NULL && xml_scan_kind(plan->sources.config->content) == XML_MAPPER)
		die("\"%s\" is a mapper, and --config needs a MyBatis config", given);
}

bool
plan_is_outside_locations(const Plan *plan, const SourceFile *mapper)
{
	const char *pattern;

	foreach(pattern, &plan->spring.mapper_locations)
		if (file_matches(mapper, pattern))
			return false;
	return plan->spring.mapper_locations.count > 0;
}

Plan
plan_make(const Request *request, const Vector *paths)
{
	Vector files = walk_paths(paths, &request->includes, &request->excludes);
	Plan plan = {request, sources_read(&files, request->root)};
	const Sources *sources = &plan.sources;

	plan.spring = read_spring_files(&plan);
	if (sources->spring_files.count == 0 && sources->options == NULL)
		report_settings_above(paths);
	choose_config(&plan);
	if (sources->mappers.count == 0 && !sources->config && !sources->types && !sources->options &&
		plan.spring.options.count == 0 && (paths->count > 0 || request->assignments.count == 0))
		die("found no mapper or config file");
	if (sources->mappers.count == 0 && request->prune)
		die("found no mapper, so --prune would drop all");
	return plan;
}
