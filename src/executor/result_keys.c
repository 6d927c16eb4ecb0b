/*
 * result_keys.c
 *	  Relates the key columns of a result map to the analysed query.
 */
#include "postgres.h"

#include "executor/result_keys.h"
#include "executor/resultmap_cache.h"
#include "planner/sort_order.h"
#include "util/subxact.h"

/* A guess, for a map that joins rows. */
#define ROWS_PER_RESULT 4

typedef struct RootMap
{
	ResultSetWrapper *set;
	Whereabouts *where;
} RootMap;

static void
compile_root(void *arg)
{
	const RootMap *root = arg;

	compiled_map_build(root->set, root->set->root, root->where);
}

const CompiledMap *
result_keys_map(Call *call, const Statement *statement, PreparedPlan *plan)
{
	const ResultMap *map = linitial(statement->result_maps);
	TupleDesc columns = plan->source->resultDesc;
	RootMap root = {NULL, &call->where};

	if (map->fault != NULL || !plan_is_intact(plan))
		return NULL;
	root.set = resultmap_cache_get(call, map, plan, columns, columns->natts);
	if (!root.set->root->joins_rows || root.set->root->ready)
		return root.set->root;
	if (map->discriminator == NULL && subxact_try(compile_root, &root, false) == NULL)
		return root.set->root;
	call_blame(call, statement);
	return NULL;
}

static List *
key_columns(const CompiledMap *map)
{
	List *columns = NIL;

	if (map->map->discriminator != NULL)
		return NIL;
	for (int i = 0; i < map->shape.nkeys; i++)
	{
		if (!map->keys[i].direct)
			return NIL;
		columns = list_append_unique_int(columns, map->keys[i].column);
	}
	return columns;
}

List *
result_keys_of(const PreparedPlan *plan, const CompiledMap *map)
{
	List *keys = NIL;
	ListCell *cell;

	foreach(cell, key_columns(map))
		keys = lappend(
			keys, ((TargetEntry *) list_nth(plan_query(plan)->targetList, lfirst_int(cell)))->expr);
	return keys;
}

bool
result_keys_are_grouped(PreparedPlan *plan, const CompiledMap *map)
{
	List *columns = key_columns(map);

	/* Without a key, each row is a result. */
	if (map->map->discriminator == NULL && map->shape.nkeys == 0)
		return true;

	/* Rows that were locked may have changed since they were sorted. */
	if (columns == NIL || !plan->info.read_only || !plan_is_intact(plan))
		return false;
	if (!equal(columns, plan->key_columns))
	{
		bool grouped = sort_groups_keys(plan_query(plan), result_keys_of(plan, map));
		MemoryContext caller = MemoryContextSwitchTo(plan->lru.memory);
		List *earlier = plan->key_columns;

		plan->key_columns = list_copy(columns);
		plan->keys_are_grouped = grouped;
		list_free(earlier);
		MemoryContextSwitchTo(caller);
	}
	return plan->keys_are_grouped;
}

static bool
order_is_total(PreparedPlan *plan)
{
	if (plan->total_order == 0)
		plan->total_order = sort_is_total(plan_query(plan)) ? 1 : -1;
	return plan->total_order > 0;
}

/* Where results are tied each plan has an order of its own, and pages from two would overlap. */
void
result_keys_aim_at_page(Call *call, const Statement *statement, PreparedPlan *plan, Paging page,
						PlanGoal *goal)
{
	const CompiledMap *map;
	List *keys;

	if (page.end > PG_INT32_MAX || !plan->info.read_only || !plan_is_intact(plan) ||
		plan_query(plan)->sortClause == NIL || plan_query(plan)->limitCount != NULL ||
		plan_query(plan)->limitOffset != NULL ||
		(map = result_keys_map(call, statement, plan)) == NULL)
		return;
	if (!map->joins_rows)
	{
		goal->first_rows = order_is_total(plan) ? Max(page.end, 1) : 0;
		goal->needs_no_more = true;
	}
	else if ((keys = result_keys_of(plan, map)) != NIL &&
			 (statement->result_ordered ? sort_separates_keys(plan_query(plan), keys)
										: result_keys_are_grouped(plan, map)))
		goal->first_rows = (page.end + 1) * ROWS_PER_RESULT;
}
