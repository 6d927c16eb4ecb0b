/*
 * glob.c
 *	  Matches paths with the patterns of --include, --exclude and Spring's mapper-locations.
 */
#include "postgres_fe.h"

#include <fnmatch.h>

#include "project/glob.h"
#include "util/text.h"

/* The parts, with "." and ".." worked out.  In front they go: a match may begin anywhere. */
static Vector
split_path(const char *path)
{
	Vector parts = text_split(path, "/");
	int kept = 0;
	char *part;

	foreach(part, &parts)
		if (strcmp(part, "..") == 0)
			kept -= kept > 0;
		else if (strcmp(part, ".") != 0)
			parts.items[kept++] = part;
	parts.count = kept;
	return parts;
}

static bool
is_any_parts(const Vector *patterns, int at)
{
	return at < patterns->count && strcmp(patterns->items[at], "**") == 0;
}

/* After a mismatch, the last "**" takes one more part.  One is implied unless "anchored". */
static bool
parts_match(const Vector *patterns, const Vector *parts, bool anchored)
{
	int after_stars = anchored ? -1 : 0;
	int stars_end = 0;
	int pattern = 0;

	for (int part = 0; part < parts->count;)
	{
		if (is_any_parts(patterns, pattern))
		{
			after_stars = ++pattern;
			stars_end = part;
		}
		else if (pattern < patterns->count &&
				 fnmatch(patterns->items[pattern], parts->items[part], 0) == 0)
		{
			pattern++;
			part++;
		}
		else if (after_stars < 0)
			return false;
		else
		{
			pattern = after_stars;
			part = ++stars_end;
		}
	}
	while (is_any_parts(patterns, pattern))
		pattern++;
	return pattern == patterns->count;
}

static void
free_parts(Vector *parts)
{
	char *part;

	foreach(part, parts)
		pg_free(part);
	pg_free(parts->items);
}

bool
glob_matches(const char *pattern, const char *path)
{
	Vector patterns = split_path(pattern);
	Vector parts = split_path(path);
	bool matches = patterns.count > 0 && parts_match(&patterns, &parts, *pattern == '/');

	free_parts(&patterns);
	free_parts(&parts);
	return matches;
}
