/*
 * count.c
 *	  Decides whether a result map lets keys be counted in place of results, and runs that query.
 */
#include "postgres.h"

#include "executor/count.h"
#include "executor/query_run.h"
#include "executor/result_keys.h"
#include "planner/count_query.h"
#include "util/subxact.h"

/* For one list of keys. */
typedef struct CountVariant
{
	List *keys;
	CachedPlanSource *source; /* NULL if there can be none */
	bool aggregates;
} CountVariant;

typedef struct Counting
{
	QueryRun run;
	const CountVariant *variant;
	bool done;
} Counting;

/* A row whose object would be empty is no result, and its key is not remembered. */
static bool
keys_make_object(const CompiledMap *map)
{
	int end = map->has_constructor ? map->nargument_columns : map->ncolumns;

	for (int key = 0; key < map->shape.nkeys; key++)
	{
		bool counts = false;

		for (int i = 0; i < end; i++)
			counts |= map->columns[i].slot == map->shape.key_slots[key] && map->columns[i].counts;
		if (!counts)
			return false;
	}
	return map->shape.kind == SHAPE_OBJECT;
}

static CountVariant *
find_variant(PreparedPlan *plan, List *keys)
{
	CountVariant *variant;
	MemoryContext caller;
	CachedPlanSource *source;
	Query *query;
	ListCell *cell;

	foreach(cell, plan->counts)
		if (equal(((CountVariant *) lfirst(cell))->keys, keys))
			return lfirst(cell);

	query = count_query_make(plan_query(plan), keys);
	source = query ? plan_make_variant(plan, query, "count", CURSOR_OPT_PARALLEL_OK) : NULL;
	caller = MemoryContextSwitchTo(plan->lru.memory);
	variant = palloc(sizeof(CountVariant));
	*variant = (CountVariant){copyObjectImpl(keys), source, query != NULL && query->hasAggs};
	plan->counts = lappend(plan->counts, variant);
	MemoryContextSwitchTo(caller);
	return variant;
}

static void
run_count(void *arg)
{
	Counting *counting = arg;
	QueryRun *run = &counting->run;

	run->collects = counting->variant->aggregates;
	counting->done = run_use_variant(run, counting->variant->source);
	if (counting->done)
		run_execute(run);
}

bool
count_results(Call *call, Statement *statement, PreparedPlan *plan, ParamListInfo parameters,
			  int64 *count)
{
	const CompiledMap *map = plan->info.read_only && !plan->info.is_volatile
								 ? result_keys_map(call, statement, plan)
								 : NULL;
	List *keys = NIL;
	CountVariant *variant;
	Counting counting = {0};

	if (map == NULL)
		return false;
	if (map->joins_rows && ((keys = result_keys_of(plan, map)) == NIL || !keys_make_object(map) ||
							(statement->result_ordered && !result_keys_are_grouped(plan, map))))
		return false;
	counting.variant = variant = find_variant(plan, keys);
	if (variant->source == NULL)
		return false;

	/* An extension's planner may refuse it.  Any other error is left for the select to raise. */
	run_init(&counting.run, call, statement, plan, parameters);
	counting.run.form = "count";
	if (subxact_try(run_count, &counting, false) != NULL || !counting.done)
		return false;
	*count = variant->aggregates
				 ? DatumGetInt64(((Value **) linitial(counting.run.collected))[0]->sql_datum)
				 : (int64) counting.run.rows;
	return true;
}
