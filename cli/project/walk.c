/*
 * walk.c
 *	  Lists the files under some folders that may be worth loading, and says what it passes over.
 */
#include "postgres_fe.h"

#include <dirent.h>
#include <sys/stat.h>

#include "project/glob.h"
#include "project/naming.h"
#include "project/walk.h"
#include "util/map.h"
#include "util/message.h"
#include "util/path.h"
#include "util/text.h"

/* A folder of libraries would fill the screen. */
#define MAX_ARCHIVES_NAMED 5

typedef struct Walk
{
	const Vector *includes;
	const Vector *excludes;
	Map matched; /* the patterns that have matched something */
	int archives;
	Vector found;	  /* under the current PATH */
	const char *home; /* its project, or else the working folder or the folder that it is in */
} Walk;

/* A file or folder.  Patterns see both of its paths, which differ behind a link. */
typedef struct Entry
{
	const char *path;
	const char *spelling; /* beginning with the PATH as it was given */
	bool included;
} Entry;

static FileKind
kind_by_name(const char *name)
{
	if (text_ends_with(name, ".xml"))
		return FILE_XML;
	if (strcmp(name, "pgbatis-types.json") == 0)
		return FILE_TYPES;
	if (strcmp(name, "pgbatis-options.json") == 0)
		return FILE_OPTIONS;
	if (text_after(name, "application") &&
		text_matches(name, "^application(-.+)?\\.(ya?ml|properties)$"))
		return FILE_SPRING;
	return text_matches(name, "\\.[jwe]ar$") ? FILE_ARCHIVE : FILE_OTHER;
}

/*
 * A pattern with a part of only stars after its first may find its names at any height, and so
 * among the folders that the project happens to lie in.  It sees one nameless folder in their
 * place.
 */
static bool
entry_matches(const Walk *walk, const Entry *entry, const char *pattern)
{
	char *inner;
	bool matches;

	if (*pattern == '/' || !text_matches(pattern, "/\\*\\*?(/|$)"))
		return glob_matches(pattern, entry->path) || glob_matches(pattern, entry->spelling);
	inner = path_join(
		"?", strcmp(entry->path, walk->home) == 0 ? "" : path_below(entry->path, walk->home));
	matches = glob_matches(pattern, inner) ||
			  (*entry->spelling != '/' && glob_matches(pattern, entry->spelling));
	pg_free(inner);
	return matches;
}

static bool
matches_any(Walk *walk, const Vector *patterns, const Entry *entry)
{
	bool matches = false;
	const char *pattern;

	foreach(pattern, patterns)
		if (entry_matches(walk, entry, pattern))
		{
			map_put(&walk->matched, pattern, pattern);
			matches = true;
		}
	return matches;
}

/* Returns false if the entry is excluded. */
static bool
apply_patterns(Walk *walk, Entry *entry)
{
	entry->included |= matches_any(walk, walk->includes, entry);
	return !matches_any(walk, walk->excludes, entry);
}

static FoundFile *
add_file(Walk *walk, const Entry *entry, FileKind kind)
{
	FoundFile *file = pg_malloc(sizeof(FoundFile));

	*file = (FoundFile){.path = entry->path, .kind = kind, .included = entry->included};
	vector_add(&walk->found, file);
	return file;
}

static Vector
list_folder(const char *path)
{
	DIR *folder = opendir(path);
	Vector names = {0};
	struct dirent *child;

	if (folder == NULL)
		die("cannot read \"%s\": %m", path);
	while (errno = 0, (child = readdir(folder)) != NULL)
		if (child->d_name[0] != '.' && strcmp(child->d_name, "node_modules") != 0)
			vector_add(&names, pg_strdup(child->d_name));
	if (errno != 0)
		die("cannot read \"%s\": %m", path);
	closedir(folder);
	vector_sort_strings(&names);
	return names;
}

static void
visit_file(Walk *walk, const Entry *entry, const char *top)
{
	FileKind kind = kind_by_name(path_last_part(entry->path));

	if (kind == FILE_OTHER)
		return;
	if (kind == FILE_ARCHIVE)
	{
		if (++walk->archives <= MAX_ARCHIVES_NAMED)
			say("skipping \"%s\", an archive; unpack it if it has mappers", entry->path);
	}
	else if (path_exists(entry->path) && !path_is_file(entry->path))
		say("skipping \"%s\", which is no regular file", entry->path);
	else if (kind == FILE_SPRING &&
			 text_matches(path_below(entry->path, top), "(^|/)(src/)?test/resources/"))
		say("skipping \"%s\", which is for tests", entry->path);
	else
		add_file(walk, entry, kind);
}

/* The limit on the length of a path bounds this recursion. */
static void
visit_folder(Walk *walk, const Entry *folder, const char *top)
{
	Vector names = list_folder(folder->path);
	const char *name;

	foreach(name, &names)
	{
		Entry entry = {path_join(folder->path, name), path_join(folder->spelling, name),
					   folder->included};
		struct stat status;

		if (!apply_patterns(walk, &entry))
			continue;
		if (lstat(entry.path, &status) != 0)
			die("cannot read \"%s\": %m", entry.path);
		if (S_ISLNK(status.st_mode) && path_is_folder(entry.path))
			say("skipping \"%s\", a link to a folder; name it to have it read", entry.path);
		else if (!S_ISDIR(status.st_mode))
			visit_file(walk, &entry, top);
		else if (!naming_is_build_output(entry.path))
			visit_folder(walk, &entry, top);
	}
}

/* A file that is named may be called anything. */
static FileKind
kind_of_given_file(const char *path)
{
	FileKind kind = kind_by_name(path_last_part(path));

	if (kind != FILE_OTHER)
		return kind;
	return text_matches(path, "\\.(ya?ml|properties)$") ? FILE_SPRING : FILE_XML;
}

static const char *
home_of(const char *path)
{
	const char *project = naming_project_of(path);
	const char *here = path_working_folder();

	if (project != NULL)
		return project;
	if (here != NULL && strcmp(here, "/") != 0 &&
		(strcmp(path, here) == 0 || path_below(path, here) != path))
		return here;
	return path_parent(path);
}

static void
visit_given(Walk *walk, const char *given)
{
	Entry entry = {.spelling = given, .included = walk->includes->count == 0};

	if (path_is_folder(given))
	{
		if ((entry.path = realpath(given, NULL)) == NULL)
			die("cannot read \"%s\": %m", given);
		walk->home = home_of(entry.path);

		/* A pattern is not about the name of a folder that was given as "." or "..". */
		if (text_matches(given, "(^|/)\\.\\.?/*$") || apply_patterns(walk, &entry))
			visit_folder(walk, &entry, entry.path);
	}
	else if (path_is_file(given))
	{
		entry.path = path_resolve_file(given);
		walk->home = home_of(entry.path);
		if (apply_patterns(walk, &entry))
			add_file(walk, &entry, kind_of_given_file(given))->given = given;
	}
	else
		die("\"%s\" is neither a file nor a folder", given);
}

static int
compare_paths(const void *a, const void *b)
{
	return strcmp((*(FoundFile *const *) a)->path, (*(FoundFile *const *) b)->path);
}

static void
report_unmatched(const Walk *walk, const char *option, const Vector *patterns)
{
	const char *pattern;

	foreach(pattern, patterns)
		if (map_get(&walk->matched, pattern) == NULL)
			say("%s '%s' matches nothing", option, pattern);
}

Vector
walk_paths(const Vector *paths, const Vector *includes, const Vector *excludes)
{
	Walk walk = {includes, excludes};
	Vector files = {0};
	const char *given;
	FoundFile *file;

	foreach(given, paths)
	{
		walk.found.count = 0;
		visit_given(&walk, given);
		vector_sort(&walk.found, compare_paths);
		foreach(file, &walk.found)
			vector_add(&files, file);
	}
	if (walk.archives > MAX_ARCHIVES_NAMED)
		say("skipping %s", text_count(walk.archives - MAX_ARCHIVES_NAMED, "more archive"));
	report_unmatched(&walk, "--include", includes);
	report_unmatched(&walk, "--exclude", excludes);
	return files;
}

Vector
walk_spring_files_above(const char *given)
{
	static const char *const names[] = {"application.yml", "application.yaml",
										"application.properties"};
	const char *path = path_is_folder(given) ? realpath(given, NULL) : path_resolve_file(given);
	const char *home = path ? home_of(path) : NULL;
	Vector files = {0};

	while (path != NULL && strcmp(path, home) != 0)
	{
		path = path_parent(path);
		for (int i = 0; i < lengthof(names); i++)
			if (path_is_file(path_join(path, names[i])))
				vector_add(&files, path_join(path, names[i]));
	}
	return files;
}
