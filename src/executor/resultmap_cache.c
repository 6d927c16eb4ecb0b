/*
 * resultmap_cache.c
 *	  Keeps compiled maps by their result map and by the types and labels of their columns.
 */
#include "postgres.h"

#include "planner/column_alias.h"
#include "executor/resultmap_cache.h"
#include "mapper/library.h"

typedef struct CachedResultMaps
{
	LruEntry lru;
	ResultSetWrapper *set;
	int nmeasured; /* one more than were compiled when it was last measured */
} CachedResultMaps;

/* The key goes on with each column's type, label and spelling. */
typedef struct RowKeyHeader
{
	uint64 zero; /* which no plan's key begins with */
	uint64 library;
	const ResultMap *map;
} RowKeyHeader;

static void
make_key(StringInfo key, const PreparedPlan *plan, TupleDesc descriptor, int natts)
{
	const char **spellings =
		alias_spellings(plan ? plan->source->query_string : "",
						plan ? plan->source->raw_parse_tree->stmt : NULL, descriptor);

	initStringInfo(key);
	appendStringInfoSpaces(key, sizeof(RowKeyHeader));
	for (int i = 0; i < natts; i++)
	{
		Form_pg_attribute column = TupleDescAttr(descriptor, i);

		appendBinaryStringInfo(key, (char *) &column->atttypid, sizeof(Oid));
		appendBinaryStringInfo(key, NameStr(column->attname),
							   (int) strlen(NameStr(column->attname)) + 1);
		appendBinaryStringInfo(key, spellings[i], (int) strlen(spellings[i]) + 1);
	}
}

static ResultSetWrapper *
resultset_from_key(const Call *call, const ResultMap *map, const StringInfoData *key, int natts)
{
	TupleDesc descriptor = CreateTemplateTupleDesc(natts);
	const char **spellings = palloc(natts * sizeof(char *));
	const char *at = key->data + sizeof(RowKeyHeader);

	for (int i = 0; i < natts; i++)
	{
		Oid type;

		memcpy(&type, at, sizeof(Oid));
		at += sizeof(Oid);
		TupleDescInitEntry(descriptor, (AttrNumber) (i + 1), at, type, -1, 0);
		at += strlen(at) + 1;
		spellings[i] = pstrdup(at);
		at += strlen(at) + 1;
	}
	return resultset_create(library_config(call->library), map, descriptor, spellings);
}

/* The labels of a batch's rows are those of its select only as far as their types tell. */
static bool
has_planned_columns(const PreparedPlan *plan, TupleDesc descriptor, int natts)
{
	TupleDesc planned = plan ? plan->source->resultDesc : NULL;

	if (planned == NULL || planned->natts != natts || !plan_is_intact(plan) ||
		plan->info.command == CMD_UTILITY)
		return false;
	for (int i = 0; i < natts; i++)
		if (TupleDescAttr(planned, i)->atttypid != TupleDescAttr(descriptor, i)->atttypid)
			return false;
	return true;
}

static StringInfoData
find_key(PreparedPlan *plan, TupleDesc descriptor, int natts)
{
	StringInfoData key;

	if (!has_planned_columns(plan, descriptor, natts))
		make_key(&key, plan, descriptor, natts);
	else if (plan->row_key.data != NULL)
		key = plan->row_key;
	else
	{
		make_key(&key, plan, plan->source->resultDesc, natts);
		key.data = memcpy(MemoryContextAlloc(plan->lru.memory, key.len), key.data, key.len);
		plan->row_key = key;
	}
	return key;
}

ResultSetWrapper *
resultmap_cache_get(Call *call, const ResultMap *map, PreparedPlan *plan, TupleDesc descriptor,
					int natts)
{
	RowKeyHeader header = {0, library_serial(call->library), map};
	StringInfoData key = find_key(plan, descriptor, natts);
	CachedResultMaps *resultset;

	memcpy(key.data, &header, sizeof(header));
	resultset = (CachedResultMaps *) lru_find(&key);
	if (resultset == NULL || !resultset_is_sound(resultset->set))
	{
		MemoryContext caller;

		resultset = (CachedResultMaps *) lru_create(sizeof(CachedResultMaps));
		caller = MemoryContextSwitchTo(resultset->lru.memory);
		resultset->set = resultset_from_key(call, map, &key, natts);
		MemoryContextSwitchTo(caller);
		lru_add(&resultset->lru, &key);
	}

	if (!list_member_ptr(call->resultmap_pins, resultset))
		call_pin(call, &call->resultmap_pins, &resultset->lru);
	if (resultset->nmeasured != resultset->set->ncompiled + 1)
	{
		resultset->nmeasured = resultset->set->ncompiled + 1;
		lru_measure(&resultset->lru, 0);
	}
	return resultset->set;
}
