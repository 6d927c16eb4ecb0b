/*
 * lazy_reference.h
 *	  Lazy references in documents that have left the server and come back.
 *
 * A document is the caller's data, so a reference is checked like any input, and is looked for only
 * on the objects that a path leads to.  Documents are changed in place.
 */
#ifndef PGBATIS_LAZY_REFERENCE_H
#define PGBATIS_LAZY_REFERENCE_H

#include "executor/call.h"

/* Returns NULL for an association that finds nothing.  The jsonb is allocated in "memory". */
extern Jsonb *reference_resolve(Call *call, Value *reference, MemoryContext memory);

/* Without paths, loads the references of the document itself, or of each object in an array. */
extern void reference_expand(Call *call, Value *document, List *paths);

/* Returns NULL if there is no such property. */
extern Value *reference_get_property(Call *call, Value *document, const char *path);
extern void reference_set_property(Call *call, Value *document, const char *path, Value *value);

#endif
