/*
 * shared_memory.c
 *	  Reserves shared memory, and divides it among the modules of the shared cache.
 *
 * One block has the size that the user has set.  A small one grows with the number of connections.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "storage/ipc.h"
#include "storage/lwlock.h"
#include "storage/shmem.h"

#include "cache/commit_hook.h"
#include "cache/entry_store.h"
#include "cache/pending_invalidations.h"
#include "cache/shared_memory.h"
#include "cache/table_versions.h"
#include "util/settings.h"

#define SMALLEST_CACHE ((Size) 2 * 1024 * 1024)

static shmem_request_hook_type next_request_hook;
static shmem_startup_hook_type next_startup_hook;

static Size
cache_size(void)
{
	return Max((Size) settings.shared_cache_kb * 1024, SMALLEST_CACHE);
}

static Size
transactions_size(void)
{
	return CACHELINEALIGN(commit_hook_shmem_size()) + CACHELINEALIGN(writer_set_shmem_size()) +
		   CACHELINEALIGN(pending_invalidations_shmem_size());
}

static void
request_memory(void)
{
	if (next_request_hook != NULL)
		next_request_hook();
	RequestAddinShmemSpace(cache_size() + transactions_size());
}

/* Returns the tranche of all our lightweight locks. */
static int
attach_cache(void)
{
	Size versions_at = CACHELINEALIGN(sizeof(int));
	Size entries_at = versions_at + CACHELINEALIGN(table_versions_shmem_size(cache_size()));
	bool found;
	char *memory = ShmemInitStruct("pgbatis", cache_size(), &found);
	int *tranche = (int *) memory;

	if (!found)
		*tranche = LWLockNewTrancheId();
	LWLockRegisterTranche(*tranche, "pgbatis");
	table_versions_attach(memory + versions_at, cache_size(), !found, *tranche);
	entry_store_attach(memory + entries_at, cache_size() - entries_at, !found, *tranche);
	return *tranche;
}

static void
attach_transactions(int tranche)
{
	bool found;
	char *memory = ShmemInitStruct("pgbatis transactions", transactions_size(), &found);

	commit_hook_attach(memory, !found);
	memory += CACHELINEALIGN(commit_hook_shmem_size());
	writer_set_attach(memory, !found, tranche);
	memory += CACHELINEALIGN(writer_set_shmem_size());
	pending_invalidations_attach(memory, !found);
}

static void
attach_memory(void)
{
	if (next_startup_hook != NULL)
		next_startup_hook();
	LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
	attach_transactions(attach_cache());
	LWLockRelease(AddinShmemInitLock);
}

void
shared_memory_request(void)
{
	next_request_hook = shmem_request_hook;
	shmem_request_hook = request_memory;
	next_startup_hook = shmem_startup_hook;
	shmem_startup_hook = attach_memory;
}
