/*
 * call.h
 *	  One call of an SQL function of ours: its memory, its snapshot and what it has pinned.
 *
 * All that a call holds is tied to its memory context or to the current resource owner, so an
 * error or a cancel needs no cleaning up, and no state of a call is global.
 */
#ifndef PGBATIS_CALL_H
#define PGBATIS_CALL_H

#include "cache/lru.h"
#include "executor/dependencies.h"
#include "executor/known_results.h"
#include "executor/snapshot.h"
#include "graph/graph.h"
#include "render/render.h"

struct BoundSql;
struct QueryRun;
struct TupleTableSlot;

/* Takes the rows of a call's queries as they are.  Its owner embeds it in a larger struct. */
typedef struct Recorder
{
	/* Told of each nested select before it runs, and may refuse it with an error. */
	void (*expect)(struct Recorder *recorder, const struct BoundSql *bound, Results *results);

	/* Gets each row in place of the run's fold. */
	void (*receive)(struct QueryRun *run, const struct TupleTableSlot *row);
} Recorder;

typedef struct Call
{
	MemoryContext memory;  /* the graph, which the local cache may keep */
	MemoryContext scratch; /* its child, for all else; current while the call works */
	MemoryContext caller;
	Whereabouts where;
	RoutineUse routines;
	RenderContext render;
	Library *library;
	bool has_statements;  /* from the Library */
	Statement *statement; /* that was called, or NULL */
	uint64 environment;
	double elapsed_ms; /* until it was last left */

	Graph graph;
	KnownResults known;
	CallSnapshot snapshot;
	Dependencies dependencies;
	int level;		/* of the query stack */
	bool read_only; /* it is loading lazy references */

	List *plan_pins; /* of LruEntry */
	List *resultmap_pins;
	MemoryContextCallback unpin;

	/* If set, told of each select when it has run, and of any other command before it runs. */
	void (*observe)(struct QueryRun *run);
	void *observer;

	Recorder *recorder; /* or NULL */
} Call;

/* "name" is the statement that is called, or NULL.  Switches to the call's scratch memory. */
extern Call *call_begin(const char *name);
extern void call_end(Call *call);

/*
 * The same for a call that reads.  Returns false if its results must be thrown away and the call be
 * made again.  "attempts" is the caller's to keep for that, and begins at 0.
 */
extern bool call_end_attempt(Call *call, int *attempts);

/* Gives the call the snapshot of its caller if the SQL function that makes it is STABLE. */
extern void call_follow_volatility(Call *call, Oid function);

/* Raises an error if there is no such statement. */
extern Statement *call_find_statement(Call *call, const char *name);

/* A call that returns a row at a time is left and resumed around each. */
extern void call_leave(Call *call);
extern void call_resume(Call *call);

extern void call_notice_effects(Call *call);

/* Registered functions that run outside a query may have changed settings, or waited for DDL. */
static inline void
call_after_routines(Call *call)
{
	if (unlikely(call->routines.prepared != NIL))
		call_notice_effects(call);
}

/* Lets the call use the local cache, unless the config says otherwise. */
extern void call_want_cache(Call *call);

/* Looks in the local cache, if the call may use that.  Returns NULL for a miss. */
extern LocalEntry *call_find_cached(Call *call, const char *key, int key_length);

/* Does what the statement's flushCache asks for. */
extern void call_flush_caches(const Call *call);

/* For a call that will outlast this entry into it, and so must not point into the local cache. */
extern void call_forgo_cache(Call *call);

/* Frees the objects made since the mark, and forgets every select that has run. */
extern void call_forget_results(Call *call, ArenaMark mark);

extern void call_pin(Call *call, List **pins, LruEntry *entry);

/* Unpins the plans that were pinned after the first "keep". */
extern void call_release_plans(Call *call, int keep);

static inline void
call_blame(Call *call, const Statement *statement)
{
	call->where.statement = statement->id;
	call->where.place = &statement->place;
}

#endif
