/*
 * call.c
 *	  The life of a call.
 */
#include "postgres.h"

#include "catalog/pg_proc.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "cache/environment.h"
#include "cache/shared_cache.h"
#include "executor/call.h"
#include "mapper/library.h"
#include "monitor/stats.h"

#define MAX_ATTEMPTS 10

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
	call->routines.memory = call->scratch;
	call->render = (RenderContext){&call->where, &call->routines, memory};
	call->known.memory = call->scratch;
	call->dependencies = dependencies_none(memory);
	call->unpin = (MemoryContextCallback){.func = on_memory_gone, .arg = call};
	MemoryContextRegisterResetCallback(memory, &call->unpin);
	arena_init(&call->graph.arena, memory);
	call_resume(call);
	snapshot_init(&call->snapshot, &call->routines);

	if (name != NULL)
	{
		call->statement = call_find_statement(call, name);
		call_blame(call, call->statement);
		stats_expect_call(call->statement);
	}
	else
		call->library = library_acquire(memory);

	/* A call that failed never reached call_end, and the next may fail too. */
	lru_sweep();
	return call;
}

void
call_follow_volatility(Call *call, Oid function)
{
	if (func_volatile(function) != PROVOLATILE_VOLATILE)
		snapshot_use_callers(&call->snapshot);
}

void
call_resume(Call *call)
{
	call->caller = MemoryContextSwitchTo(call->scratch);
	call->environment = environment_current();
	whereabouts_push(&call->where);
	if (call->statement != NULL)
		call_blame(call, call->statement);
	stats_reenter(call->statement, call->elapsed_ms);
}

void
call_leave(Call *call)
{
	bool is_first = call->elapsed_ms == 0;

	call->elapsed_ms = stats_leave();

	/* Others see a cursor from its first row on, but need not hear of each. */
	if (is_first)
		stats_flush();
	whereabouts_pop(&call->where);
	MemoryContextSwitchTo(call->caller);
}

void
call_notice_effects(Call *call)
{
	if (call->routines.mutable)
		call->environment = environment_current();
	snapshot_after_query(&call->snapshot);
}

/* Returns whether the cache has taken the call's memory. */
static bool
offer_to_cache(Call *call)
{
	Snapshot snapshot = snapshot_for_caches(&call->snapshot);

	/* Whether a provisional object exists is settled once, and is then no longer known. */
	bool sound = snapshot != NULL && call->dependencies.repeatable && !call->known.incomplete &&
				 !call->routines.mutable && !call->graph.has_provisional;

	MemoryContextDelete(call->scratch);
	return local_cache_close(call->memory, sound ? call->known.own : NULL,
							 call->dependencies.tables, snapshot);
}

void
call_end(Call *call)
{
	MemoryContext memory = call->memory;
	bool kept;

	call_leave(call);
	stats_flush();
	call_release_plans(call, 0);
	kept = call->known.cache == LOCAL_CACHE_OPEN && offer_to_cache(call);
	snapshot_release(&call->snapshot);
	if (!kept)
		MemoryContextDelete(memory);
	lru_sweep();
}

/* An attempt keeps its locks, so it takes new DDL on another table to spoil the next. */
bool
call_end_attempt(Call *call, int *attempts)
{
	bool stands = !snapshot_needs_restart(&call->snapshot);

	if (!stands && ++*attempts == MAX_ATTEMPTS)
		ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
				errmsg("could not read under one snapshot in %d attempts", MAX_ATTEMPTS),
				errdetail("Each time a table was truncated, rewritten or altered during the call."),
				errhint("Try again, or lock the tables before the call."));
	call_end(call);
	return stands;
}

LocalEntry *
call_find_cached(Call *call, const char *key, int key_length)
{
	KnownResults *known = &call->known;
	Snapshot snapshot;
	LocalEntry *entry;

	if (known->cache == LOCAL_CACHE_UNUSED || known->incomplete ||
		(snapshot = snapshot_for_caches(&call->snapshot)) == NULL)
		return NULL;
	if (known->cache == LOCAL_CACHE_WANTED)
		known->cache = local_cache_open(snapshot, call->environment, library_serial(call->library))
						   ? LOCAL_CACHE_OPEN
						   : LOCAL_CACHE_UNUSED;
	entry = known->cache == LOCAL_CACHE_OPEN ? local_cache_find(key, key_length) : NULL;
	if (entry == NULL)
		return NULL;

	/* The cache does not say which tables the entry came from. */
	call->dependencies.shareable = false;
	call->graph.may_have_lazy = true;
	snapshot_note_cache_hit(&call->snapshot);
	return entry;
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
	if (call->known.cache == LOCAL_CACHE_OPEN)
		local_cache_close(call->memory, NULL, NIL, NULL);
	call->known.cache = LOCAL_CACHE_UNUSED;
}

void
call_want_cache(Call *call)
{
	if (call->known.cache == LOCAL_CACHE_UNUSED && !library_config(call->library)->cache_per_call)
		call->known.cache = LOCAL_CACHE_WANTED;
}

void
call_forget_results(Call *call, ArenaMark mark)
{
	arena_release(&call->graph.arena, mark);
	known_forget(&call->known);
	if (unlikely(call->graph.new_shapes != NULL))
		MemoryContextReset(call->graph.new_shapes_memory);
	call->graph.new_shapes = NULL;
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
