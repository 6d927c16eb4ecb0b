/*
 * entry_store.h
 *	  Strings of bytes in shared memory, by key, in groups of a limited number.
 *
 * What is put here may be dropped at any time to make room.
 */
#ifndef PGBATIS_ENTRY_STORE_H
#define PGBATIS_ENTRY_STORE_H

#include "lib/stringinfo.h"

#include "mapper/model.h"

extern void entry_store_attach(void *place, Size size, bool create, int tranche);

/* Returns NULL for an unknown key.  Otherwise the store is locked until entry_store_release. */
extern const void *entry_store_find(const StringInfoData *key);
extern void entry_store_release(void);

/*
 * Replaces what the key has with "size" aligned bytes for the caller to fill, and locks the store
 * until entry_store_release.  Nothing in between may fail.  Returns NULL if there can be no room.
 */
extern void *entry_store_put(const StringInfoData *key, Size size, const CacheOptions *options);

#endif
