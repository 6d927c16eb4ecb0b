/*
 * table.h
 *	  A hash table from strings of bytes to pointers.
 *
 * The table lives in the context it was created in.  Keys are not copied: they must last as long
 * as their entries.
 */
#ifndef PGBATIS_TABLE_H
#define PGBATIS_TABLE_H

typedef struct table_hash Table;

extern Table *table_new(MemoryContext memory);
extern void table_discard(Table *table);

/* Returns NULL if there is no such key. */
extern void *table_get(Table *table, const void *key, Size length);
extern void table_put(Table *table, const void *key, Size length, void *value);
extern void table_remove(Table *table, const void *key, Size length);

/* Finds or adds a key and returns where its value is, which holds NULL if it is new. */
extern void **table_enter(Table *table, const void *key, Size length);

static inline void *
table_get_name(Table *table, const char *name)
{
	return table_get(table, name, strlen(name));
}

static inline void
table_put_name(Table *table, const char *name, void *value)
{
	table_put(table, name, strlen(name), value);
}

#endif
