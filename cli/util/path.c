/*
 * path.c
 *	  Takes paths apart and puts them together.
 */
#include "postgres_fe.h"

#include <sys/stat.h>

#include "util/message.h"
#include "util/path.h"
#include "util/text.h"

bool
path_exists(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0;
}

bool
path_is_folder(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool
path_is_file(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

char *
path_join(const char *folder, const char *name)
{
	return psprintf("%s%s%s", folder, text_ends_with(folder, "/") ? "" : "/", name);
}

char *
path_parent(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? pnstrdup(path, Max(slash - path, 1)) : pg_strdup(".");
}

const char *
path_last_part(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

char *
path_resolve_file(const char *path)
{
	char *folder = realpath(path_parent(path), NULL);

	if (folder == NULL)
		die("cannot read \"%s\": %m", path);
	return path_join(folder, path_last_part(path));
}

const char *
path_below(const char *path, const char *folder)
{
	const char *rest = folder ? text_after(path, path_join(folder, "")) : NULL;

	return rest ? rest : path;
}

/* NULL if it has been removed. */
const char *
path_working_folder(void)
{
	static const char *folder;

	if (folder == NULL)
		folder = realpath(".", NULL);
	return folder;
}

const char *
path_shorten(const char *path)
{
	const char *here = path_working_folder();

	return here != NULL && strcmp(here, "/") != 0 ? path_below(path, here) : path;
}
