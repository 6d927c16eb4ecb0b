/*
 * call.h
 *	  One call of an SQL function of ours: its memory, its snapshot and what it has pinned.
 *
 * All that a call holds is tied to its memory context or to the current resource owner, so an
 * error or a cancel needs no cleaning up, and no state of a call is global.
 */
#ifndef PGBATIS_CALL_H
#define PGBATIS_CALL_H

#include "nodes/params.h"
#include "portability/instr_time.h"
#include "utils/resowner.h"
#include "utils/snapshot.h"

#include "cache/local_cache.h"
#include "cache/lru.h"
#include "graph/graph.h"
#include "render/render.h"

struct PreparedPlan;

typedef struct Call
{
	MemoryContext memory;  /* the graph, which the local cache may keep */
	MemoryContext scratch; /* its child, for all else; current while the call works */
	MemoryContext caller;
	ResourceOwner owner;
	Whereabouts where;
	RoutineUse routines;
	RenderContext render;
	Library *library;
	bool has_statements;  /* from the Library */
	Statement *statement; /* that was called, or NULL */
	uint64 environment;
	instr_time started;

	Graph graph;
	Table *loaders; /* by key: the placeholder of a select under way, then its results */
	LocalEntry *own_loaders;
	int level; /* of the query stack */

	Snapshot snapshot; /* taken when first needed */
	bool may_have_written;
	bool read_only; /* it is loading lazy references */

	bool wants_cache; /* open the local cache with the snapshot */
	bool cache_open;
	bool used_local_cache;	 /* so "tables" is not all that the result depends on */
	bool cacheable;			 /* every result so far depends on nothing but "tables" */
	bool loaders_incomplete; /* "own_loaders" cannot stand for the results */
	bool declined_sharing;	 /* a select has useCache="false" or flushCache="true" */
	bool row_security;
	List *tables;

	List *plan_pins; /* of LruEntry */
	List *resultmap_pins;
	MemoryContextCallback unpin;

	/* Told of each query before it runs, if set. */
	void (*observe)(struct Call *call, const Statement *statement, const struct PreparedPlan *plan,
					ParamListInfo parameters);
	void *observer;
} Call;

/* "name" is the statement that is called, or NULL.  Switches to the call's scratch memory. */
extern Call *call_begin(const char *name);
extern void call_end(Call *call);

/* Raises an error if there is no such statement. */
extern Statement *call_find_statement(Call *call, const char *name);

/* A call that returns a row at a time is left and resumed around each. */
extern void call_leave(Call *call);
extern void call_resume(Call *call);

/*
 * The snapshot for a query that only reads.  It is the same throughout the call, except that it
 * sees the call's own writes.  Take the query's locks first, as the server does.
 */
extern Snapshot call_snapshot(Call *call);

/* After a command that wrote under a snapshot of its own. */
extern void call_forget_snapshot(Call *call);

/* Does what the statement's flushCache asks for. */
extern void call_flush_caches(const Call *call);

/* For a call that will outlast this entry into it, and so must not point into the local cache. */
extern void call_forgo_cache(Call *call);

/* Frees the objects made since the mark, and forgets every select that has run. */
extern void call_forget_loaders(Call *call, ArenaMark mark);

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
