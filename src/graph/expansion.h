/*
 * expansion.h
 *	  Which lazy properties a call wants loaded, as a tree of names.
 *
 * The graph itself does not change when a lazy property is loaded.  loader/ walks it with an
 * Expansion to load what is wanted, and emit/ walks it with the same one to write that.
 */
#ifndef PGBATIS_EXPANSION_H
#define PGBATIS_EXPANSION_H

#include "nodes/pg_list.h"

typedef struct Expansion
{
	const char *name;
	List *children;
	bool everything; /* at every level below */
	bool loose;		 /* its children's names ignore case and underscores */
} Expansion;

/* From paths such as "comments.author" and "*", in the current memory context.  NIL gives NULL. */
extern const Expansion *expansion_from_paths(List *paths);

extern const Expansion *expansion_find_child(const Expansion *expansion, const char *name);

/* What is wanted below the property "name", or NULL if not even that is. */
static inline const Expansion *
expansion_step(const Expansion *expansion, const char *name)
{
	return expansion == NULL || expansion->everything ? expansion
													  : expansion_find_child(expansion, name);
}

#endif
