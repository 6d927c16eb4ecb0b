/*
 * lru.h
 *	  The plans and compiled result maps that a connection keeps, within a limit on their number and
 *size.
 *
 * Each has a memory context of its own.  It is not freed while it is pinned, and pins may be
 * dropped during error recovery, so freeing happens only in lru_sweep.
 */
#ifndef PGBATIS_LRU_H
#define PGBATIS_LRU_H

#include "lib/ilist.h"
#include "lib/stringinfo.h"

/* The first member of what is kept. */
typedef struct LruEntry
{
	dlist_node node;
	MemoryContext memory;
	const char *key; /* NULL once it is retired */
	int key_length;
	Size size;
	int pins;
	void (*release)(struct LruEntry *entry); /* frees what is outside its memory; may be NULL */
} LruEntry;

/* Returns NULL if there is none. */
extern LruEntry *lru_find(const StringInfoData *key);

/* Makes "size" zeroed bytes in a new context, which is the caller's child until lru_add. */
extern LruEntry *lru_create(Size size);
extern void lru_add(LruEntry *entry, const StringInfoData *key);

/* Notes the size of its context and of "outside" more bytes. */
extern void lru_measure(LruEntry *entry, Size outside);

/* Whether an entry of that size would be kept. */
extern bool lru_admits(Size size);

/* It will not be found again. */
extern void lru_retire(LruEntry *entry);
extern void lru_retire_all(void);

/* Frees what is retired, then the least recently used until the rest is within the limits. */
extern void lru_sweep(void);

#endif
