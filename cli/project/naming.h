#ifndef PGBATIS_CLI_NAMING_H
#define PGBATIS_CLI_NAMING_H

/* Paths are absolute, and "root" is that of --root, or NULL. */

/* The checkout that a folder is in, or else its outermost Maven or Gradle project, or NULL. */
extern const char *naming_project_of(const char *folder);

/* The name of this file in the database. */
extern const char *naming_name_of(const char *path, const char *root);

/* The name with %XX for each byte outside ASCII, for a database that cannot hold it otherwise. */
extern char *naming_escape(const char *name);

/* The file of this name in the project of the working folder, or NULL. */
extern const char *naming_find_file(const char *name, const char *root);

/* Does Maven or Gradle write copies of the resources to this folder? */
extern bool naming_is_build_output(const char *folder);

#endif
