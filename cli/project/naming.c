/*
 * naming.c
 *	  Names a file by its path in its project, so that every checkout gives it the same name.
 */
#include "postgres_fe.h"

#include "lib/stringinfo.h"

#include "project/naming.h"
#include "util/path.h"
#include "util/text.h"

static const char *const checkout_marks[] = {".git", ".hg", ".svn", NULL};
static const char *const build_files[] = {
	"pom.xml", "build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts", NULL};
static const char *const output_folders[] = {"target", "build", "out", "bin", NULL};

static bool
has_any(const char *folder, const char *const *names)
{
	bool found = false;

	for (; *names != NULL && !found; names++)
	{
		char *path = path_join(folder, *names);

		found = path_exists(path);
		pg_free(path);
	}
	return found;
}

const char *
naming_project_of(const char *folder)
{
	const char *project = NULL;

	for (; folder != NULL && strlen(folder) > 1; folder = path_parent(folder))
	{
		if (has_any(folder, checkout_marks))
			return folder;
		if (has_any(folder, build_files))
			project = folder;
	}
	return project;
}

const char *
naming_name_of(const char *path, const char *root)
{
	return path_below(path, root ? root : naming_project_of(path_parent(path)));
}

char *
naming_escape(const char *name)
{
	StringInfoData escaped;

	initStringInfo(&escaped);
	for (; *name != '\0'; name++)
		appendStringInfo(&escaped, IS_HIGHBIT_SET(*name) ? "%%%02X" : "%c", (unsigned char) *name);
	return escaped.data;
}

static char *
unescape(const char *name)
{
	StringInfoData plain;

	initStringInfo(&plain);
	while (*name != '\0')
	{
		bool escaped = text_matches(name, "^%[89A-F][0-9A-F]");

		appendStringInfoChar(&plain,
							 escaped ? (char) strtol(pnstrdup(name + 1, 2), NULL, 16) : *name);
		name += escaped ? 3 : 1;
	}
	return plain.data;
}

const char *
naming_find_file(const char *name, const char *root)
{
	const char *project = root ? root : naming_project_of(path_working_folder());
	const char *spellings[] = {name, unescape(name)};

	for (int i = 0; i < lengthof(spellings); i++)
	{
		const char *path =
			project && *name != '/' ? path_join(project, spellings[i]) : spellings[i];

		if (path_exists(path))
			return path;
	}
	return NULL;
}

bool
naming_is_build_output(const char *folder)
{
	for (const char *const *name = output_folders; *name != NULL; name++)
		if (strcmp(path_last_part(folder), *name) == 0)
			return has_any(path_parent(folder), build_files);
	return false;
}
