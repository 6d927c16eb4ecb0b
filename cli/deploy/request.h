#ifndef PGBATIS_CLI_REQUEST_H
#define PGBATIS_CLI_REQUEST_H

#include "util/vector.h"

/* From --set or --unset. */
typedef struct Assignment
{
	const char *name;
	const char *value; /* NULL removes the option */
} Assignment;

/* The options of a load on the command line.  Those that are not given are zero. */
typedef struct Request
{
	const char *root; /* an absolute path */
	bool prune;
	bool raw_substitution;
	bool check;
	const char *api;
	const char *results;
	const char *config;
	Vector includes;
	Vector excludes;
	Vector profiles;
	Vector assignments;
} Request;

#endif
