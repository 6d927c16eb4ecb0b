#ifndef PGBATIS_CLI_PATH_H
#define PGBATIS_CLI_PATH_H

/* These follow symbolic links. */
extern bool path_exists(const char *path);
extern bool path_is_folder(const char *path);
extern bool path_is_file(const char *path);

extern char *path_join(const char *folder, const char *name);
extern char *path_parent(const char *path);
extern const char *path_last_part(const char *path);

/* Makes the path of a file absolute.  Only its last part may then be a link.  Dies if it cannot. */
extern char *path_resolve_file(const char *path);

/* Without the folder in front, if it is there.  The folder may be NULL. */
extern const char *path_below(const char *path, const char *folder);

extern const char *path_working_folder(void);

/* For messages: relative to the working folder, if it is below that. */
extern const char *path_shorten(const char *path);

#endif
