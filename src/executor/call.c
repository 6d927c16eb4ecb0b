/*
 * call.c
 *	  The life of a call.
 */
#include "postgres.h"

#include "access/xact.h"
#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

#include "cache/environment.h"
#include "cache/shared_cache.h"
#include "executor/call.h"
#include "mapper/library.h"
#include "monitor/stats.h"

static void
unpin_all(List *pins, int first)
{
	for (int i = first; i < list_length(pins); i++)
		((LruEntry *) list_nth(pins, i))->pins--;
}

static void
on_memory_gone(void *arg)
{
	const Call *call = arg;

	unpin_all(call->plan_pins, 0);
	unpin_all(call->resultmap_pins, 0);
}

/* CompiledMaps point into their Library, so they are of no use with the next one. */
static void
notice_library(const Library *library)
{
	static uint64 latest;

	if (library_serial(library) > latest)
	{
		latest = library_serial(library);
		lru_retire_all();
	}
}

/* The first statement chooses the call's Library.  After that it is too late to start over. */
Statement *
call_find_statement(Call *call, const char *name)
{
	Statement *statement;

	if (!call->has_statements)
	{
		statement = library_acquire_statement(call->memory, name);
		call->library = statement->library;
		call->has_statements = true;
		notice_library(call->library);
		return statement;
	}
	statement = library_statement(call->library, name);
	if (!library_is_one_version(call->library))
		ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("mappers were reloaded while lazy references were being loaded"),
				errhint("Try again."));
	return statement;
}

Call *
call_begin(const char *name)
{
	MemoryContext memory =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis call", ALLOCSET_DEFAULT_SIZES);
	Call *call = MemoryContextAllocZero(memory, sizeof(Call));

	check_stack_depth();
	call->memory = memory;
	call->scratch = AllocSetContextCreate(memory, "pgbatis scratch", ALLOCSET_DEFAULT_SIZES);
	call->owner = CurrentResourceOwner;
	call->routines.memory = call->scratch;
	call->render = (RenderContext){&call->where, &call->routines, memory};
	call->cacheable = true;
	call->unpin = (MemoryContextCallback){.func = on_memory_gone, .arg = call};
	MemoryContextRegisterResetCallback(memory, &call->unpin);
	arena_init(&call->graph.arena, memory);
	call_resume(call);

	if (name != NULL)
	{
		call->statement = call_find_statement(call, name);
		call_blame(call, call->statement);
	}
	else
		call->library = library_acquire(memory);

	/* A call that failed never reached call_end, and the next may fail too. */
	lru_sweep();
	return call;
}

void
call_resume(Call *call)
{
	call->caller = MemoryContextSwitchTo(call->scratch);
	call->environment = environment_current();
	whereabouts_push(&call->where);
	if (call->statement != NULL)
		call_blame(call, call->statement);
	INSTR_TIME_SET_CURRENT(call->started);
}

void
call_leave(Call *call)
{
	if (call->statement != NULL && call->statement->stats != NULL)
		stats_add_time(call->statement, call->started);
	whereabouts_pop(&call->where);
	MemoryContextSwitchTo(call->caller);
}

void
call_end(Call *call)
{
	MemoryContext memory = call->memory;
	bool kept = false;

	call_leave(call);
	call_release_plans(call, 0);
	if (call->cache_open)
	{
		bool sound = call->cacheable && !call->loaders_incomplete && !call->routines.mutable;

		MemoryContextDelete(call->scratch);
		kept = local_cache_close(memory, sound ? call->own_loaders : NULL, call->tables,
								 call->snapshot);
	}
	call_forget_snapshot(call);
	if (!kept)
		MemoryContextDelete(memory);
	lru_sweep();
}

/* Like any volatile function, a call sees what the statement that makes it has written so far. */
Snapshot
call_snapshot(Call *call)
{
	if (call->snapshot == NULL)
	{
		CommandCounterIncrement();
		call->snapshot = RegisterSnapshotOnOwner(GetTransactionSnapshot(), call->owner);
		if (call->wants_cache && call->cacheable && !call->loaders_incomplete && !call->cache_open)
			call->cache_open =
				local_cache_open(call->snapshot, call->environment, library_serial(call->library));
	}
	else if (call->may_have_written)
	{
		Snapshot earlier = call->snapshot;

		CommandCounterIncrement();
		PushCopiedSnapshot(earlier);
		UpdateActiveSnapshotCommandId();
		call->snapshot = RegisterSnapshotOnOwner(GetActiveSnapshot(), call->owner);
		PopActiveSnapshot();
		UnregisterSnapshotFromOwner(earlier, call->owner);
	}
	call->may_have_written = false;
	return call->snapshot;
}

void
call_forget_snapshot(Call *call)
{
	UnregisterSnapshotFromOwner(call->snapshot, call->owner);
	call->snapshot = NULL;
}

void
call_flush_caches(const Call *call)
{
	const Statement *statement = call->statement;

	if (statement->flush_cache)
		local_cache_clear();
	if (statement->flush_shared && statement->cache != NULL)
		shared_cache_flush(statement->cache);
}

void
call_forgo_cache(Call *call)
{
	if (call->cache_open)
		local_cache_close(call->memory, NULL, NIL, NULL);
	call->cache_open = call->wants_cache = false;
}

void
call_forget_loaders(Call *call, ArenaMark mark)
{
	arena_release(&call->graph.arena, mark);
	if (call->loaders != NULL)
		table_discard(call->loaders);
	call->loaders = NULL;
	call->own_loaders = NULL;
	call->loaders_incomplete = true;
}

void
call_pin(Call *call, List **pins, LruEntry *entry)
{
	MemoryContext caller = MemoryContextSwitchTo(call->memory);

	*pins = lappend(*pins, entry);
	entry->pins++;
	MemoryContextSwitchTo(caller);
}

void
call_release_plans(Call *call, int keep)
{
	unpin_all(call->plan_pins, keep);
	if (keep == 0)
		list_free(call->plan_pins);
	call->plan_pins = keep == 0 ? NIL : list_truncate(call->plan_pins, keep);
}
