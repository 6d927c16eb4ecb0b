/*
 * read_set.h
 *	  Tells whether all that a Library has read was in the tables at one moment.
 */
#ifndef PGBATIS_READ_SET_H
#define PGBATIS_READ_SET_H

#include "nodes/pg_list.h"

typedef struct ReadSet ReadSet;

/* It lives in "memory", and copies what it is given. */
extern ReadSet *read_set_create(MemoryContext memory);

/* The config comes first.  "files" are StoredMappers, and NIL for a namespace that is missing. */
extern void read_set_add_config(ReadSet *set, uint64 stamp);
extern void read_set_add_namespace(ReadSet *set, const char *namespace, List *files);

/* Says that the tables have changed.  An invalidation callback may call it. */
extern void read_set_invalidate(ReadSet *set);

extern bool read_set_is_one_version(ReadSet *set);

#endif
