/*
 * lru.c
 *	  A cache that gives up what was least recently used.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "cache/lru.h"
#include "util/settings.h"
#include "util/table.h"

#define MAX_ENTRIES 1000

static Table *by_key;
static dlist_head by_use = DLIST_STATIC_INIT(by_use); /* the most recent first */
static dlist_head retired = DLIST_STATIC_INIT(retired);
static int count;
static Size total_size;

LruEntry *
lru_find(const StringInfoData *key)
{
	LruEntry *entry = by_key ? table_get(by_key, key->data, key->len) : NULL;

	if (entry != NULL)
		dlist_move_head(&by_use, &entry->node);
	return entry;
}

LruEntry *
lru_create(Size size)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis plan", ALLOCSET_SMALL_SIZES);
	LruEntry *entry = MemoryContextAllocZero(memory, size);

	entry->memory = memory;
	return entry;
}

void
lru_add(LruEntry *entry, const StringInfoData *key)
{
	char *copy = memcpy(MemoryContextAlloc(entry->memory, key->len), key->data, key->len);
	LruEntry *rival = lru_find(key); /* made meanwhile by a call that re-entered us */

	if (rival != NULL)
		lru_retire(rival);
	if (by_key == NULL)
		by_key = table_new(TopMemoryContext);
	table_put(by_key, copy, key->len, entry);
	entry->key = copy;
	entry->key_length = key->len;
	MemoryContextSetParent(entry->memory, TopMemoryContext);
	dlist_push_head(&by_use, &entry->node);
	count++;
}

/* One huge statement must not push out all the others. */
bool
lru_admits(Size size)
{
	return size <= (Size) settings.plan_cache_kb * 1024 / 4;
}

void
lru_measure(LruEntry *entry, Size outside)
{
	if (entry->key == NULL)
		return;
	total_size -= entry->size;
	entry->size = MemoryContextMemAllocated(entry->memory, true) + outside;
	total_size += entry->size;

	if (!lru_admits(entry->size))
		lru_retire(entry);
}

void
lru_retire(LruEntry *entry)
{
	if (entry->key == NULL)
		return;
	table_remove(by_key, entry->key, entry->key_length);
	entry->key = NULL;
	dlist_delete(&entry->node);
	dlist_push_head(&retired, &entry->node);
	count--;
	total_size -= entry->size;
}

static LruEntry *
least_recent(void)
{
	return dlist_container(LruEntry, node, dlist_tail_node(&by_use));
}

void
lru_retire_all(void)
{
	while (count > 0)
		lru_retire(least_recent());
}

void
lru_sweep(void)
{
	dlist_mutable_iter iter;

	while (count > MAX_ENTRIES || total_size > (Size) settings.plan_cache_kb * 1024)
		lru_retire(least_recent());

	dlist_foreach_modify(iter, &retired)
	{
		LruEntry *entry = dlist_container(LruEntry, node, iter.cur);

		if (entry->pins > 0)
			continue;
		dlist_delete(&entry->node);
		if (entry->release != NULL)
			entry->release(entry);
		MemoryContextDelete(entry->memory);
	}
}
