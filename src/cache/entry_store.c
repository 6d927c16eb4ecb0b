/*
 * entry_store.c
 *	  Allocates, finds and evicts the entries of the shared cache.
 *
 * Entries are in one DSA area, and the dshash that finds them in another.  dshash raises an error
 * when it runs out of memory, so its area has room for more items than we ever give it.  Both areas
 * lie in the server's main segment and cannot grow, so plain pointers hold in every backend.
 */
#include "postgres.h"

#include "common/hashfn.h"
#include "common/pg_prng.h"
#include "lib/dshash.h"
#include "lib/ilist.h"
#include "miscadmin.h"
#include "storage/ipc.h"
#include "storage/lwlock.h"
#include "storage/spin.h"
#include "utils/memutils.h"

#include "cache/entry_store.h"
#include "compat.h"

#define STORE_BYTES_PER_ITEM 1024

/* An item and its share of the buckets, while they are doubled; and DSA's partly used blocks. */
#define INDEX_BYTES_PER_ITEM 112
#define INDEX_RESERVE (640 * 1024)

/* One entry may take this part of the memory for entries. */
#define LARGEST_ENTRY_DIVISOR 4

typedef struct Entry Entry;

/* Of the index: an entry or a group.  dshash never moves it. */
typedef struct IndexItem
{
	uint64 hash; /* odd for a group */
	union
	{
		Entry *entry;
		struct
		{
			dlist_head members; /* the next to go is last */
			int count;
		};
	};
} IndexItem;

/* The caller's bytes follow the key. */
struct Entry
{
	dsa_pointer self;
	uint64 hash;
	IndexItem *group;
	dlist_node in_group;
	dlist_node in_store;
	bool fifo;
	int key_length;
	char key[FLEXIBLE_ARRAY_MEMBER];
};

typedef struct EntryStore
{
	LWLock lock;		/* shared to read entries, exclusive to add or drop one */
	slock_t order_lock; /* to reorder the lists under the shared lock */
	dlist_head by_use;	/* the most recent first */
	int64 free_items;
	Size largest_entry;
	uint64 seed; /* so that no one can choose keys that crowd one part of the index */
	void *index_place;
	void *entries_place;
	dshash_table_handle index;
} EntryStore;

static EntryStore *store;
static dshash_parameters index_parameters = {.key_size = sizeof(uint64),
											 .entry_size = sizeof(IndexItem),
											 .compare_function = dshash_memcmp,
											 .hash_function = dshash_memhash,
											 DSHASH_COPY_FUNCTION};

/* Set by this backend's first use. */
static dsa_area *entries;
static dshash_table *items;

static dsa_area *
create_area(void *place, Size size)
{
	dsa_area *area = dsa_create_in_place(place, size, index_parameters.tranche_id, NULL);

	dsa_pin(area);
	dsa_set_size_limit(area, size);
	return area;
}

static void
create_store(Size size)
{
	Size header_size = MAXALIGN(sizeof(EntryStore));
	Size nitems = size / STORE_BYTES_PER_ITEM;
	Size index_size = INDEX_RESERVE + nitems * INDEX_BYTES_PER_ITEM;
	Size entries_size = size - header_size - index_size;
	dsa_area *area;
	dshash_table *index;

	*store = (EntryStore){.free_items = (int64) nitems,
						  .largest_entry = Min(entries_size / LARGEST_ENTRY_DIVISOR, MaxAllocSize),
						  .seed = pg_prng_uint64(&pg_global_prng_state),
						  .index_place = (char *) store + header_size,
						  .entries_place = (char *) store + header_size + index_size};
	LWLockInitialize(&store->lock, index_parameters.tranche_id);
	SpinLockInit(&store->order_lock);
	dlist_init(&store->by_use);

	dsa_detach(create_area(store->entries_place, entries_size));
	area = create_area(store->index_place, index_size);
	index = dshash_create(area, &index_parameters, NULL);
	store->index = dshash_get_hash_table_handle(index);
	dshash_detach(index);
	dsa_detach(area);
}

void
entry_store_attach(void *place, Size size, bool create, int tranche)
{
	store = place;
	index_parameters.tranche_id = tranche;
	if (create)
		create_store(size);
}

static dsa_area *
open_area(void *place)
{
	dsa_area *area = dsa_attach_in_place(place, NULL);

	on_shmem_exit(dsa_on_shmem_exit_release_in_place, PointerGetDatum(place));
	dsa_pin_mapping(area);
	return area;
}

static void
lock_store(LWLockMode mode)
{
	if (unlikely(items == NULL))
	{
		MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);

		entries = open_area(store->entries_place);
		items = dshash_attach(open_area(store->index_place), &index_parameters, store->index, NULL);
		MemoryContextSwitchTo(caller);
	}
	LWLockAcquire(&store->lock, mode);
}

void
entry_store_release(void)
{
	LWLockRelease(&store->lock);
}

static uint64
hash_key(const StringInfoData *key)
{
	return hash_bytes_extended((const unsigned char *) key->data, key->len, store->seed) << 1;
}

static uint64
hash_group(const CacheOptions *options)
{
	return hash_bytes_extended((const unsigned char *) options->namespace,
							   (int) strlen(options->namespace), store->seed + MyDatabaseId) |
		   1;
}

/* The store's lock keeps an item alive, so dshash's own is let go at once. */
static IndexItem *
find_item(uint64 hash)
{
	IndexItem *item = dshash_find(items, &hash, false);

	if (item != NULL)
		dshash_release_lock(items, item);
	return item;
}

static IndexItem *
add_item(uint64 hash)
{
	bool found;
	IndexItem *item = dshash_find_or_insert(items, &hash, &found);

	Assert(!found);
	dshash_release_lock(items, item);
	store->free_items--;
	return item;
}

static void
remove_item(uint64 hash)
{
	dshash_delete_key(items, &hash);
	store->free_items++;
}

static inline Size
content_offset(int key_length)
{
	return MAXALIGN(offsetof(Entry, key) + key_length);
}

const void *
entry_store_find(const StringInfoData *key)
{
	uint64 hash = hash_key(key);
	const IndexItem *item;
	Entry *entry;

	lock_store(LW_SHARED);
	item = find_item(hash);
	entry = item ? item->entry : NULL;
	if (entry == NULL || entry->key_length != key->len ||
		memcmp(entry->key, key->data, key->len) != 0)
	{
		entry_store_release();
		return NULL;
	}

	SpinLockAcquire(&store->order_lock);
	dlist_move_head(&store->by_use, &entry->in_store);
	if (!entry->fifo)
		dlist_move_head(&entry->group->members, &entry->in_group);
	SpinLockRelease(&store->order_lock);
	return (char *) entry + content_offset(key->len);
}

static void
drop_entry(Entry *entry)
{
	dlist_delete(&entry->in_store);
	dlist_delete(&entry->in_group);
	if (--entry->group->count == 0)
		remove_item(entry->group->hash);
	remove_item(entry->hash);
	dsa_free(entries, entry->self);
}

static void
drop_least_used(void)
{
	drop_entry(dlist_tail_element(Entry, in_store, &store->by_use));
}

/* Leaves room for one more entry in the group, and for it and its group in the index. */
static void
make_room(uint64 group_hash, int group_size)
{
	IndexItem *group;

	while ((group = find_item(group_hash)) != NULL && group->count >= group_size)
		drop_entry(dlist_tail_element(Entry, in_group, &group->members));
	while (store->free_items < 2)
		drop_least_used();
}

static dsa_pointer
allocate_entry(Size size)
{
	dsa_pointer pointer;

	while (!DsaPointerIsValid(pointer = dsa_allocate_extended(entries, size, DSA_ALLOC_NO_OOM)) &&
		   !dlist_is_empty(&store->by_use))
		drop_least_used();
	if (DsaPointerIsValid(pointer))
		return pointer;

	/* DSA holds on to an empty block for each size that it has served. */
	dsa_trim(entries);
	pointer = dsa_allocate_extended(entries, size, DSA_ALLOC_NO_OOM);

	/* It never frees its own pages, so an entry of this size would empty the store in vain again.
	 */
	if (!DsaPointerIsValid(pointer))
		store->largest_entry = Min(store->largest_entry, size - 1);
	return pointer;
}

static void
enter_entry(Entry *entry, uint64 group_hash)
{
	entry->group = find_item(group_hash);
	if (entry->group == NULL)
	{
		entry->group = add_item(group_hash);
		entry->group->count = 0;
		dlist_init(&entry->group->members);
	}
	add_item(entry->hash)->entry = entry;
	entry->group->count++;
	dlist_push_head(&entry->group->members, &entry->in_group);
	dlist_push_head(&store->by_use, &entry->in_store);
}

void *
entry_store_put(const StringInfoData *key, Size size, const CacheOptions *options)
{
	Size offset = content_offset(key->len);
	uint64 hash = hash_key(key);
	uint64 group_hash = hash_group(options);
	const IndexItem *rival;
	dsa_pointer pointer;
	Entry *entry;

	if (options->size <= 0 || offset + size > store->largest_entry)
		return NULL;

	lock_store(LW_EXCLUSIVE);
	rival = find_item(hash);
	if (rival != NULL)
		drop_entry(rival->entry);
	make_room(group_hash, options->size);
	pointer = allocate_entry(offset + size);
	if (!DsaPointerIsValid(pointer))
	{
		entry_store_release();
		return NULL;
	}

	entry = dsa_get_address(entries, pointer);
	*entry = (Entry){.self = pointer, .hash = hash, .fifo = options->fifo, .key_length = key->len};
	memcpy(entry->key, key->data, key->len);
	enter_entry(entry, group_hash);
	return (char *) entry + offset;
}
