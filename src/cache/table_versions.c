/*
 * table_versions.c
 *	  Keeps versions and writers in a fixed number of slots.
 *
 * A tag hashes to a bucket, and gets a slot there when a reader first asks for it.  The writers of
 * all tags without a slot are noted together, and a new slot starts with those.  So it misses no
 * one who is committing just then, and from then on has only its own writers.
 */
#include "postgres.h"

#include "storage/lwlock.h"

#include "cache/table_versions.h"
#include "util/hash.h"

#define CACHE_BYTES_PER_BUCKET (64 * 1024)
#define SLOTS_PER_BUCKET 8

typedef struct Slot
{
	VersionTag tag;
	pg_atomic_uint32 read; /* since the hand last passed */
	uint64 version;
	WriterSet writers;
} Slot;

typedef struct Bucket
{
	LWLock lock;
	int hand;		/* the next slot to consider giving away */
	uint64 version; /* the latest, so that no tag has the same one twice */
	WriterSet others;
	Slot slots[SLOTS_PER_BUCKET];
} Bucket;

static Bucket *buckets;
static Size nbuckets;

Size
table_versions_shmem_size(Size cache_size)
{
	return cache_size / CACHE_BYTES_PER_BUCKET * sizeof(Bucket);
}

void
table_versions_attach(void *place, Size cache_size, bool create, int tranche)
{
	buckets = place;
	nbuckets = cache_size / CACHE_BYTES_PER_BUCKET;
	if (!create)
		return;
	memset(buckets, 0, table_versions_shmem_size(cache_size));
	for (Size i = 0; i < nbuckets; i++)
	{
		LWLockInitialize(&buckets[i].lock, tranche);
		for (int j = 0; j < SLOTS_PER_BUCKET; j++)
			pg_atomic_init_u32(&buckets[i].slots[j].read, false);
	}
}

int64
table_versions_capacity(void)
{
	return (int64) nbuckets * SLOTS_PER_BUCKET;
}

static Bucket *
bucket_of(VersionTag tag)
{
	uint64 hash = hash_add_word(tag.kind, (uint64) tag.database << 32 | tag.id);

	return &buckets[hash_finish(hash) % nbuckets];
}

static Slot *
find_slot(Bucket *bucket, VersionTag tag)
{
	for (Slot *slot = bucket->slots; slot < bucket->slots + SLOTS_PER_BUCKET; slot++)
		if (slot->tag.id == tag.id && slot->tag.database == tag.database &&
			slot->tag.kind == tag.kind)
			return slot;
	return NULL;
}

/* The tag that loses its slot will have a new version when it comes back. */
static Slot *
claim_slot(Bucket *bucket, VersionTag tag, const FullSnapshot *snapshot)
{
	Slot *slot;

	do
	{
		slot = &bucket->slots[bucket->hand];
		bucket->hand = (bucket->hand + 1) % SLOTS_PER_BUCKET;
	} while (pg_atomic_exchange_u32(&slot->read, false));

	writer_set_merge(&bucket->others, &slot->writers, snapshot);
	slot->tag = tag;
	slot->version = ++bucket->version;
	slot->writers = bucket->others;
	return slot;
}

uint64
table_versions_get(VersionTag tag, const FullSnapshot *snapshot)
{
	Bucket *bucket = bucket_of(tag);
	Slot *slot;
	uint64 version;

	LWLockAcquire(&bucket->lock, LW_SHARED);
	slot = find_slot(bucket, tag);
	if (slot == NULL)
	{
		LWLockRelease(&bucket->lock);
		LWLockAcquire(&bucket->lock, LW_EXCLUSIVE);
		slot = find_slot(bucket, tag);
		if (slot == NULL)
			slot = claim_slot(bucket, tag, snapshot);
	}
	if (!pg_atomic_read_u32(&slot->read))
		pg_atomic_write_u32(&slot->read, true);
	version = writer_set_is_finished(&slot->writers, snapshot) ? slot->version : NO_VERSION;
	LWLockRelease(&bucket->lock);
	return version;
}

/* The bucket is locked exclusively. */
static WriterSet *
advance(Bucket *bucket, VersionTag tag)
{
	Slot *slot = find_slot(bucket, tag);

	if (slot == NULL)
		return &bucket->others;
	slot->version = ++bucket->version;
	return &slot->writers;
}

void
table_versions_record_write(VersionTag tag, FullTransactionId writer, const FullSnapshot *snapshot)
{
	Bucket *bucket = bucket_of(tag);

	LWLockAcquire(&bucket->lock, LW_EXCLUSIVE);
	writer_set_add(advance(bucket, tag), U64FromFullTransactionId(writer), snapshot);
	LWLockRelease(&bucket->lock);
}

void
table_versions_advance(VersionTag tag)
{
	Bucket *bucket = bucket_of(tag);

	LWLockAcquire(&bucket->lock, LW_EXCLUSIVE);
	advance(bucket, tag);
	LWLockRelease(&bucket->lock);
}
