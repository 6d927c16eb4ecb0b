#ifndef PGBATIS_CLI_MAP_H
#define PGBATIS_CLI_MAP_H

/* All zeroes is an empty one.  It copies neither keys nor values. */
typedef struct Map
{
	struct entries_hash *entries;
} Map;

/* NULL if the key is absent. */
extern void *map_get(const Map *map, const char *key);
extern void map_put(Map *map, const char *key, const void *value);

#endif
