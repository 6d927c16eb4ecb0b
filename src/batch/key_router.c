/*
 * key_router.c
 *	  A hash table from the values of a batch's keys to their results.
 */
#include "postgres.h"

#include "catalog/pg_type_d.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "port/pg_bitutils.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "executor/evaluate.h"
#include "batch/key_router.h"

/* One condition. */
typedef struct KeyColumn
{
	const KeyCondition *condition;
	FmgrInfo hash;
	FmgrInfo equality;
	NullableDatum *values; /* for each key */
} KeyColumn;

/* Keys that are equal. */
typedef struct KeyGroup
{
	struct KeyGroup *next; /* in its bucket */
	uint32 hash;
	int key; /* the first of them */
	int64 nrows;
	Route *routes;
} KeyGroup;

struct KeyRouter
{
	int ncolumns;
	KeyColumn *columns;
	int nkeys;
	Route *routes;	   /* for each key */
	KeyGroup **groups; /* for each key; NULL if no row can match it */
	KeyGroup **buckets;
	uint32 mask;
	int64 limit;
	MemoryContext row_memory;
};

/* An integer that the column's type cannot hold matches no row, like a null. */
static NullableDatum
to_column_width(NullableDatum value, Oid from, Oid to)
{
	int64 number = from == INT2OID	 ? DatumGetInt16(value.value)
				   : from == INT4OID ? DatumGetInt32(value.value)
									 : DatumGetInt64(value.value);

	if (to == INT8OID)
		return (NullableDatum){Int64GetDatum(number)};
	if (to == INT4OID)
		return (NullableDatum){Int32GetDatum((int32) number), number != (int32) number};
	return (NullableDatum){Int16GetDatum((int16) number), number != (int16) number};
}

static void
init_column(KeyColumn *column, const KeyCondition *condition, List *parameters)
{
	Oid type = getBaseType(exprType((Node *) condition->value));

	column->condition = condition;
	fmgr_info(condition->hash, &column->hash);
	fmgr_info(condition->equality, &column->equality);
	column->values = evaluate_for_each(condition->value, parameters);
	for (int key = 0; type != condition->type && key < list_length(parameters); key++)
		if (!column->values[key].isnull)
			column->values[key] = to_column_width(column->values[key], type, condition->type);
}

static uint32
hash_values(KeyRouter *router, const Datum *values)
{
	uint32 hash = 0;

	for (int i = 0; i < router->ncolumns; i++)
	{
		KeyColumn *column = &router->columns[i];

		hash = hash_combine(hash, DatumGetUInt32(FunctionCall1Coll(
									  &column->hash, column->condition->collation, values[i])));
	}
	return hash;
}

static bool
equals_key(KeyRouter *router, const Datum *values, int key)
{
	for (int i = 0; i < router->ncolumns; i++)
	{
		KeyColumn *column = &router->columns[i];

		if (!DatumGetBool(FunctionCall2Coll(&column->equality, column->condition->collation,
											values[i], column->values[key].value)))
			return false;
	}
	return true;
}

static KeyGroup *
find_group(KeyRouter *router, const Datum *values, uint32 *hash)
{
	MemoryContext caller = MemoryContextSwitchTo(router->row_memory);
	KeyGroup *group;

	*hash = hash_values(router, values);
	group = router->buckets[*hash & router->mask];
	while (group != NULL && (group->hash != *hash || !equals_key(router, values, group->key)))
		group = group->next;
	MemoryContextSwitchTo(caller);
	MemoryContextReset(router->row_memory);
	return group;
}

static void
add_key(KeyRouter *router, int key, Datum *values)
{
	KeyGroup *group;
	uint32 hash;

	for (int i = 0; i < router->ncolumns; i++)
	{
		if (router->columns[i].values[key].isnull)
			return;
		values[i] = router->columns[i].values[key].value;
	}
	group = find_group(router, values, &hash);
	if (group == NULL)
	{
		group = palloc(sizeof(KeyGroup));
		*group = (KeyGroup){router->buckets[hash & router->mask], hash, key};
		router->buckets[hash & router->mask] = group;
	}
	router->routes[key].next = group->routes;
	group->routes = &router->routes[key];
	router->groups[key] = group;
}

KeyRouter *
key_router_create(List *conditions, List *parameters, List *results, int64 limit)
{
	KeyRouter *router = palloc(sizeof(KeyRouter));
	int ncolumns = list_length(conditions);
	int nkeys = list_length(parameters);
	uint32 nbuckets = pg_nextpower2_32(2 * nkeys);
	Datum *values = palloc(ncolumns * sizeof(Datum));

	*router = (KeyRouter){.ncolumns = ncolumns,
						  .columns = palloc(ncolumns * sizeof(KeyColumn)),
						  .nkeys = nkeys,
						  .routes = palloc0(nkeys * sizeof(Route)),
						  .groups = palloc0(nkeys * sizeof(KeyGroup *)),
						  .buckets = palloc0(nbuckets * sizeof(KeyGroup *)),
						  .mask = nbuckets - 1,
						  .limit = limit,
						  .row_memory = AllocSetContextCreate(CurrentMemoryContext, "pgbatis key",
															  ALLOCSET_SMALL_SIZES)};
	for (int i = 0; i < ncolumns; i++)
		init_column(&router->columns[i], list_nth(conditions, i), parameters);
	for (int key = 0; key < nkeys; key++)
	{
		CHECK_FOR_INTERRUPTS();
		router->routes[key].results = list_nth(results, key);
		add_key(router, key, values);
	}
	return router;
}

Datum
key_router_array(const KeyRouter *router, int condition)
{
	const KeyColumn *column = &router->columns[condition];
	Datum *elements = palloc(router->nkeys * sizeof(Datum));
	int count = 0;
	int16 length;
	bool by_value;
	char alignment;

	for (int key = 0; key < router->nkeys; key++)
		if (router->groups[key] != NULL && router->groups[key]->key == key)
			elements[count++] = column->values[key].value;
	get_typlenbyvalalign(column->condition->type, &length, &by_value, &alignment);
	return PointerGetDatum(
		construct_array(elements, count, column->condition->type, length, by_value, alignment));
}

const Route *
key_router_route(void *arg, const TupleTableSlot *row)
{
	KeyRouter *router = arg;
	uint32 hash;
	KeyGroup *group =
		find_group(router, row->tts_values + row->tts_nvalid - router->ncolumns, &hash);

	return group != NULL && group->nrows++ < router->limit ? group->routes : NULL;
}

Route *
key_router_unused(KeyRouter *router)
{
	Route *unused = NULL;

	for (int key = router->nkeys - 1; key >= 0; key--)
		if (router->groups[key] == NULL || router->groups[key]->nrows == 0)
		{
			router->routes[key].next = unused;
			unused = &router->routes[key];
		}
	return unused;
}
