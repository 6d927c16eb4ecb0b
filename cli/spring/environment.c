/*
 * environment.c
 *	  Puts an application's files in Spring Boot's order, for each way in which it may be started.
 *
 * From weak to strong: .yaml, .yml, .properties; the same in the folder "config"; then all that
 * again for the files of each active profile.  Within a file, a later document wins.
 */
#include "postgres_fe.h"

#include "spring/environment.h"
#include "spring/profiles.h"
#include "util/path.h"
#include "util/text.h"

static bool
is_in_config_folder(const SpringFile *file)
{
	return strcmp(path_last_part(path_parent(file->path)), "config") == 0;
}

static int
strength(const SpringFile *file)
{
	int of_format =
		text_ends_with(file->path, ".properties") ? 2 : text_ends_with(file->path, ".yml");

	return 3 * is_in_config_folder(file) + of_format;
}

static int
compare_files(const void *left, const void *right)
{
	const SpringFile *a = *(SpringFile *const *) left;
	const SpringFile *b = *(SpringFile *const *) right;

	return strength(a) != strength(b) ? strength(a) - strength(b) : strcmp(a->path, b->path);
}

Vector
environment_applications(const Vector *files)
{
	Vector applications = {0};
	Vector ordered = {0};
	Map by_folder = {0};
	const SpringFile *file;
	const Document *document;

	foreach(file, files)
		vector_add(&ordered, file);
	vector_sort(&ordered, compare_files);
	foreach(file, &ordered)
	{
		const char *folder =
			path_parent(is_in_config_folder(file) ? path_parent(file->path) : file->path);
		Application *application = map_get(&by_folder, folder);

		if (application == NULL)
		{
			application = pg_malloc0(sizeof(Application));
			application->folder = folder;
			map_put(&by_folder, folder, application);
			vector_add(&applications, application);
		}
		foreach(document, &file->documents)
			vector_add(&application->documents, document);
	}
	return applications;
}

/* Adds the documents that count, from the files of this profile, or for NULL of none. */
static void
add_documents(Environment *environment, const Vector *active, const char *profile)
{
	const Document *document;

	foreach(document, &environment->application->documents)
	{
		const char *of_file = profiles_of_file(document->file);

		if ((profile && of_file ? strcmp(profile, of_file) == 0 : profile == of_file) &&
			profiles_accept(active, document))
			vector_add(&environment->documents, document);
	}
}

static Environment *
new_environment(const Application *application, Vector chosen)
{
	Environment *environment = pg_malloc(sizeof(Environment));
	Vector active = profiles_activate(&application->documents, &chosen);
	const char *profile;

	*environment = (Environment){application, chosen};
	add_documents(environment, &active, NULL);
	foreach(profile, &active)
		add_documents(environment, &active, profile);
	return environment;
}

/* Adds an Environment for each combination of the profiles that is not in "seen". */
static bool
add_combinations(Vector *environments, Map *seen, const Application *application, Vector profiles)
{
	if (profiles.count > 30 || 1 << profiles.count > MAX_ENVIRONMENTS)
		return false;
	vector_sort_strings(&profiles);
	for (int bits = 1; bits < 1 << profiles.count; bits++)
	{
		Vector chosen = {0};
		const char *key;

		for (int i = 0; i < profiles.count; i++)
			if (bits & 1 << i)
				vector_add(&chosen, profiles.items[i]);
		key = vector_join(&chosen, ",");
		if (map_get(seen, key) != NULL)
			continue;
		if (environments->count == MAX_ENVIRONMENTS)
			return false;
		map_put(seen, key, key);
		vector_add(environments, new_environment(application, chosen));
	}
	return true;
}

Vector
environment_candidates(const Application *application, const Vector *chosen)
{
	Vector environments = {0};
	Vector unknown = {0};
	Map seen = {0};
	const Document *document;

	vector_add(&environments, new_environment(application, *chosen));
	if (chosen->count > 0)
		return environments;
	foreach(document, &application->documents)
		if (!add_combinations(&environments, &seen, application, profiles_named_by(document)))
			return (Vector){0};

	/* Any profile, also one that no file has, switches off the default one. */
	vector_add(&unknown, "ANY_OTHER");
	vector_add(&environments, new_environment(application, unknown));
	return environments;
}

const Property *
environment_get(const Environment *environment, const char *name)
{
	const Property *property = NULL;

	for (int i = environment->documents.count - 1; i >= 0 && property == NULL; i--)
		property = map_get(&((Document *) environment->documents.items[i])->by_name, name);
	return property;
}
