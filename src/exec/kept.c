/*
 * kept.c
 *	  A cache that gives up what was least recently used.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "exec/kept.h"
#include "util/settings.h"
#include "util/table.h"

#define MAX_KEPT 1000

static Table *by_key;
static dlist_head by_use = DLIST_STATIC_INIT(by_use); /* the most recent first */
static dlist_head retired = DLIST_STATIC_INIT(retired);
static int count;
static Size total_size;

Kept *
kept_find(const StringInfoData *key)
{
	Kept *kept = by_key ? table_get(by_key, key->data, key->len) : NULL;

	if (kept != NULL)
		dlist_move_head(&by_use, &kept->node);
	return kept;
}

Kept *
kept_create(Size size)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis plan", ALLOCSET_SMALL_SIZES);
	Kept *kept = MemoryContextAllocZero(memory, size);

	kept->memory = memory;
	return kept;
}

void
kept_add(Kept *kept, const StringInfoData *key)
{
	char *copy = memcpy(MemoryContextAlloc(kept->memory, key->len), key->data, key->len);
	Kept *rival = kept_find(key); /* made meanwhile by a call that re-entered us */

	if (rival != NULL)
		kept_retire(rival);
	if (by_key == NULL)
		by_key = table_new(TopMemoryContext);
	table_put(by_key, copy, key->len, kept);
	kept->key = copy;
	kept->key_length = key->len;
	MemoryContextSetParent(kept->memory, TopMemoryContext);
	dlist_push_head(&by_use, &kept->node);
	count++;
}

void
kept_measure(Kept *kept, Size outside)
{
	if (kept->key == NULL)
		return;
	total_size -= kept->size;
	kept->size = MemoryContextMemAllocated(kept->memory, true) + outside;
	total_size += kept->size;

	/* One huge statement must not push out all the others. */
	if (kept->size > (Size) settings.plan_cache_kb * 1024 / 4)
		kept_retire(kept);
}

void
kept_retire(Kept *kept)
{
	if (kept->key == NULL)
		return;
	table_remove(by_key, kept->key, kept->key_length);
	kept->key = NULL;
	dlist_delete(&kept->node);
	dlist_push_head(&retired, &kept->node);
	count--;
	total_size -= kept->size;
}

static Kept *
least_recent(void)
{
	return dlist_container(Kept, node, dlist_tail_node(&by_use));
}

void
kept_retire_all(void)
{
	while (count > 0)
		kept_retire(least_recent());
}

void
kept_sweep(void)
{
	dlist_mutable_iter iter;

	while (count > MAX_KEPT || total_size > (Size) settings.plan_cache_kb * 1024)
		kept_retire(least_recent());

	dlist_foreach_modify(iter, &retired)
	{
		Kept *kept = dlist_container(Kept, node, iter.cur);

		if (kept->pins > 0)
			continue;
		dlist_delete(&kept->node);
		if (kept->release != NULL)
			kept->release(kept);
		MemoryContextDelete(kept->memory);
	}
}
