/*
 * table_versions.c
 *	  Keeps versions and writers in a fixed number of slots.
 *
 * A subject hashes to a page, and gets a slot there when a reader first asks for it.  The writers
 * of all subjects without a slot are noted together, and a new slot starts with those.  So it
 * misses no one who is committing just then, and from then on has only its own writers.
 */
#include "postgres.h"

#include "storage/lwlock.h"

#include "cache/table_versions.h"
#include "util/hash.h"

#define CACHE_BYTES_PER_PAGE (64 * 1024)
#define SLOTS_PER_PAGE 8
#define LISTED_WRITERS 8

/* Transactions that some snapshot may not see as finished. */
typedef struct Writers
{
	int count;
	uint64 listed[LISTED_WRITERS];

	/* Those that did not fit are somewhere in this range.  Both are 0 if there are none. */
	uint64 first;
	uint64 last;
} Writers;

typedef struct Slot
{
	Subject subject;
	pg_atomic_uint32 read; /* since the hand last passed */
	uint64 version;
	Writers writers;
} Slot;

typedef struct LedgerPage
{
	LWLock lock;
	int hand;		/* the next slot to consider giving away */
	uint64 version; /* the latest, so that no subject has the same one twice */
	Writers others;
	Slot slots[SLOTS_PER_PAGE];
} LedgerPage;

static LedgerPage *pages;
static Size npages;

Size
ledger_size(Size cache_size)
{
	return cache_size / CACHE_BYTES_PER_PAGE * sizeof(LedgerPage);
}

void
ledger_attach(void *place, Size cache_size, bool create, int tranche)
{
	pages = place;
	npages = cache_size / CACHE_BYTES_PER_PAGE;
	if (!create)
		return;
	memset(pages, 0, ledger_size(cache_size));
	for (Size i = 0; i < npages; i++)
	{
		LWLockInitialize(&pages[i].lock, tranche);
		for (int j = 0; j < SLOTS_PER_PAGE; j++)
			pg_atomic_init_u32(&pages[i].slots[j].read, false);
	}
}

static inline uint64
widen(TransactionId xid, uint64 recent)
{
	return recent + (int32) (xid - (TransactionId) recent);
}

Sight
ledger_sight(Snapshot snapshot, FullTransactionId recent)
{
	return (Sight){snapshot, widen(snapshot->xmin, U64FromFullTransactionId(recent)),
				   widen(snapshot->xmax, U64FromFullTransactionId(recent))};
}

/* Whether all top-level transactions from "first" to "last" had ended. */
static bool
sees_finished(const Sight *sight, uint64 first, uint64 last)
{
	if (last < sight->xmin)
		return true;
	if (last >= sight->xmax)
		return false;
	for (uint32 i = 0; i < sight->snapshot->xcnt; i++)
	{
		uint64 running = widen(sight->snapshot->xip[i], sight->xmin);

		if (running >= first && running <= last)
			return false;
	}
	return true;
}

static bool
sees_all_finished(const Sight *sight, const Writers *writers)
{
	for (int i = 0; i < writers->count; i++)
		if (!sees_finished(sight, writers->listed[i], writers->listed[i]))
			return false;
	return sees_finished(sight, writers->first, writers->last);
}

static void
add_to_range(Writers *writers, uint64 writer)
{
	writers->first = writers->first == 0 ? writer : Min(writers->first, writer);
	writers->last = Max(writers->last, writer);
}

static void
add_writer(Writers *writers, uint64 writer)
{
	for (int i = 0; i < writers->count; i++)
		if (writers->listed[i] == writer)
			return;
	if (writers->count < LISTED_WRITERS)
		writers->listed[writers->count++] = writer;
	else
		add_to_range(writers, writer);
}

static void
add_writers(Writers *writers, const Writers *more)
{
	for (int i = 0; i < more->count; i++)
		add_writer(writers, more->listed[i]);
	if (more->last != 0)
	{
		add_to_range(writers, more->first);
		add_to_range(writers, more->last);
	}
}

/*
 * A snapshot that sees this writer as finished also sees those that ended before it, so it can
 * stand for them.  What is left are the few that commit at the same time, however long some other
 * transaction stays open.
 */
static void
succeed_writers(Writers *writers, uint64 writer, const Sight *sight)
{
	int kept = 0;

	for (int i = 0; i < writers->count; i++)
		if (!sees_finished(sight, writers->listed[i], writers->listed[i]))
			writers->listed[kept++] = writers->listed[i];
	writers->count = kept;

	/* A snapshot does not list its own transaction, which stays because it is added below. */
	if (sees_finished(sight, writers->first, writers->last))
		writers->first = writers->last = 0;
	add_writer(writers, writer);
}

static LedgerPage *
page_of(Subject subject)
{
	uint64 hash = hash_add_word(subject.kind, (uint64) subject.database << 32 | subject.id);

	return &pages[hash_finish(hash) % npages];
}

static Slot *
find_slot(LedgerPage *page, Subject subject)
{
	for (Slot *slot = page->slots; slot < page->slots + SLOTS_PER_PAGE; slot++)
		if (slot->subject.id == subject.id && slot->subject.database == subject.database &&
			slot->subject.kind == subject.kind)
			return slot;
	return NULL;
}

/* The subject that loses its slot will have a new version when it comes back. */
static Slot *
claim_slot(LedgerPage *page, Subject subject)
{
	Slot *slot;

	do
	{
		slot = &page->slots[page->hand];
		page->hand = (page->hand + 1) % SLOTS_PER_PAGE;
	} while (pg_atomic_exchange_u32(&slot->read, false));

	add_writers(&page->others, &slot->writers);
	slot->subject = subject;
	slot->version = ++page->version;
	slot->writers = page->others;
	return slot;
}

uint64
ledger_version(Subject subject, const Sight *sight)
{
	LedgerPage *page = page_of(subject);
	Slot *slot;
	uint64 version;

	LWLockAcquire(&page->lock, LW_SHARED);
	slot = find_slot(page, subject);
	if (slot == NULL)
	{
		LWLockRelease(&page->lock);
		LWLockAcquire(&page->lock, LW_EXCLUSIVE);
		slot = find_slot(page, subject);
		if (slot == NULL)
			slot = claim_slot(page, subject);
	}
	if (!pg_atomic_read_u32(&slot->read))
		pg_atomic_write_u32(&slot->read, true);
	version = sees_all_finished(sight, &slot->writers) ? slot->version : NO_VERSION;
	LWLockRelease(&page->lock);
	return version;
}

/* The page is locked exclusively. */
static Writers *
advance(LedgerPage *page, Subject subject)
{
	Slot *slot = find_slot(page, subject);

	if (slot == NULL)
		return &page->others;
	slot->version = ++page->version;
	return &slot->writers;
}

void
ledger_sign(Subject subject, FullTransactionId writer, const Sight *sight)
{
	LedgerPage *page = page_of(subject);

	LWLockAcquire(&page->lock, LW_EXCLUSIVE);
	succeed_writers(advance(page, subject), U64FromFullTransactionId(writer), sight);
	LWLockRelease(&page->lock);
}

void
ledger_advance(Subject subject)
{
	LedgerPage *page = page_of(subject);

	LWLockAcquire(&page->lock, LW_EXCLUSIVE);
	advance(page, subject);
	LWLockRelease(&page->lock);
}
