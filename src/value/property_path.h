/*
 * property_path.h
 *	  Property paths such as comments[0].author.name, as #{} and keyProperty write them.
 *
 * A word in brackets is a literal key, not an expression.  Paths live in the current memory
 * context.
 */
#ifndef PGBATIS_PROPERTY_PATH_H
#define PGBATIS_PROPERTY_PATH_H

#include "value/value.h"

typedef struct PathStep
{
	const char *name; /* terminated */
	int length;
	int index;		/* the name as a list index, or -1 if it is no number */
	bool bracketed; /* written as [name] */
} PathStep;

typedef struct PropertyPath
{
	const char *text;
	int nsteps; /* at least one */
	PathStep steps[FLEXIBLE_ARRAY_MEMBER];
} PropertyPath;

/* Returns NULL and sets *problem to a sentence if the text is no path. */
extern PropertyPath *path_parse(const char *text, const char **problem);

/*
 * Follows the steps from "first" on.  A missing key, or any step from null, gives null.  An index
 * past the end of a list, or a step into a scalar, is an error that names the path.
 */
extern Value *path_get(Value *value, const PropertyPath *path, int first);

/* Whether path_get gives null only because an object lacks a key. */
extern bool path_is_absent(Value *value, const PropertyPath *path, int first);

/* Whether a key is the name, if ASCII case and underscores are ignored. */
extern bool value_is_like_name(const Value *key, const char *name);

/* Stores at the steps from "first" on, making the maps that are missing on the way. */
extern void path_set(Value *target, const PropertyPath *path, int first, Value *value);

#endif
