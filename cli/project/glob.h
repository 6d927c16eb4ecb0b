#ifndef PGBATIS_CLI_GLOB_H
#define PGBATIS_CLI_GLOB_H

/*
 * Does the pattern match the last parts of the path?  One that begins with a slash must match all
 * of them.  "*", "?" and "[...]" stay within a part, and the part "**" stands for any number.
 */
extern bool glob_matches(const char *pattern, const char *path);

#endif
