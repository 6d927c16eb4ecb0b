/*
 * table.c
 *	  simplehash over strings of bytes.
 */
#include "postgres.h"

#include "util/hash.h"
#include "util/table.h"

typedef struct TableKey
{
	const void *data;
	Size length;
} TableKey;

typedef struct TableEntry
{
	TableKey key;
	void *value;
	uint32 hash;
	char status;
} TableEntry;

#define SH_PREFIX table
#define SH_ELEMENT_TYPE TableEntry
#define SH_KEY_TYPE TableKey
#define SH_KEY key
#define SH_HASH_KEY(table, key) hash_finish(hash_add_bytes(0, (key).data, (key).length))
#define SH_EQUAL(table, a, b) ((a).length == (b).length && !memcmp((a).data, (b).data, (a).length))
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) (entry)->hash
#define SH_SCOPE static inline pg_attribute_unused()
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

Table *
table_new(MemoryContext memory)
{
	return table_create(memory, 8, NULL);
}

void
table_discard(Table *table)
{
	table_destroy(table);
}

void *
table_get(Table *table, const void *key, Size length)
{
	TableEntry *entry = table_lookup(table, (TableKey){key, length});

	return entry ? entry->value : NULL;
}

void **
table_enter(Table *table, const void *key, Size length)
{
	bool found;
	TableEntry *entry = table_insert(table, (TableKey){key, length}, &found);

	if (!found)
		entry->value = NULL;
	return &entry->value;
}

void
table_put(Table *table, const void *key, Size length, void *value)
{
	*table_enter(table, key, length) = value;
}

void
table_remove(Table *table, const void *key, Size length)
{
	table_delete(table, (TableKey){key, length});
}
