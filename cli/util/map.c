/*
 * map.c
 *	  A hash table from strings to pointers.
 */
#include "postgres_fe.h"

#include "common/hashfn.h"
#include "common/logging.h"

#include "util/map.h"

typedef struct MapEntry
{
	const char *key;
	const void *value;
	char status;
} MapEntry;

#define SH_PREFIX entries
#define SH_ELEMENT_TYPE MapEntry
#define SH_KEY_TYPE const char *
#define SH_KEY key
#define SH_HASH_KEY(table, key) hash_bytes((const unsigned char *) (key), (int) strlen(key))
#define SH_EQUAL(table, a, b) (strcmp(a, b) == 0)
#define SH_SCOPE static inline
#define SH_RAW_ALLOCATOR pg_malloc0
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

void *
map_get(const Map *map, const char *key)
{
	MapEntry *entry = map->entries ? entries_lookup(map->entries, key) : NULL;

	return entry ? unconstify(void *, entry->value) : NULL;
}

void
map_put(Map *map, const char *key, const void *value)
{
	bool found;

	if (map->entries == NULL)
		map->entries = entries_create(4, NULL);
	entries_insert(map->entries, key, &found)->value = value;
}
