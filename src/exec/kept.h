/*
 * kept.h
 *	  The plans and programs that a connection keeps, within a limit on their number and size.
 *
 * Each has a memory context of its own.  It is not freed while it is pinned, and pins may be
 * dropped during error recovery, so freeing happens only in kept_sweep.
 */
#ifndef PGBATIS_KEPT_H
#define PGBATIS_KEPT_H

#include "lib/ilist.h"
#include "lib/stringinfo.h"

/* The first member of what is kept. */
typedef struct Kept
{
	dlist_node node;
	MemoryContext memory;
	const char *key; /* NULL once it is retired */
	int key_length;
	Size size;
	int pins;
	void (*release)(struct Kept *kept); /* frees what is outside its memory; may be NULL */
} Kept;

/* Returns NULL if there is none. */
extern Kept *kept_find(const StringInfoData *key);

/* Makes "size" zeroed bytes in a new context, which is the caller's child until kept_add. */
extern Kept *kept_create(Size size);
extern void kept_add(Kept *kept, const StringInfoData *key);

/* Notes the size of its context and of "outside" more bytes. */
extern void kept_measure(Kept *kept, Size outside);

/* It will not be found again. */
extern void kept_retire(Kept *kept);
extern void kept_retire_all(void);

/* Frees what is retired, then the least recently used until the rest is within the limits. */
extern void kept_sweep(void);

#endif
