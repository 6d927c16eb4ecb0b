/*
 * rowtype.c
 *	  Keeps programs by their result map and by the types and labels of their columns.
 */
#include "postgres.h"

#include "exec/alias.h"
#include "exec/rowtype.h"
#include "mapper/library.h"

typedef struct KeptPrograms
{
	Kept kept;
	ProgramSet *set;
	int nmeasured; /* one more than were compiled when it was last measured */
} KeptPrograms;

/* The key goes on with each column's type, label and spelling. */
typedef struct RowKeyHeader
{
	uint64 zero; /* which no plan's key begins with */
	uint64 library;
	const ResultMap *map;
} RowKeyHeader;

static void
make_key(StringInfo key, const Prepared *plan, TupleDesc descriptor, int natts)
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

static ProgramSet *
programs_from_key(const Call *call, const ResultMap *map, const StringInfoData *key, int natts)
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
	return programs_create(library_config(call->library), map, descriptor, spellings);
}

/* The labels of a batch's rows are those of its select only as far as their types tell. */
static bool
has_planned_columns(const Prepared *plan, TupleDesc descriptor, int natts)
{
	TupleDesc planned = plan ? plan->source->resultDesc : NULL;

	if (planned == NULL || planned->natts != natts || !plan_is_intact(plan) ||
		plan->traits.command == CMD_UTILITY)
		return false;
	for (int i = 0; i < natts; i++)
		if (TupleDescAttr(planned, i)->atttypid != TupleDescAttr(descriptor, i)->atttypid)
			return false;
	return true;
}

static StringInfoData
find_key(Prepared *plan, TupleDesc descriptor, int natts)
{
	StringInfoData key;

	if (!has_planned_columns(plan, descriptor, natts))
		make_key(&key, plan, descriptor, natts);
	else if (plan->row_key.data != NULL)
		key = plan->row_key;
	else
	{
		make_key(&key, plan, plan->source->resultDesc, natts);
		key.data = memcpy(MemoryContextAlloc(plan->kept.memory, key.len), key.data, key.len);
		plan->row_key = key;
	}
	return key;
}

ProgramSet *
rowtype_programs(Call *call, const ResultMap *map, Prepared *plan, TupleDesc descriptor, int natts)
{
	RowKeyHeader header = {0, library_serial(call->library), map};
	StringInfoData key = find_key(plan, descriptor, natts);
	KeptPrograms *programs;

	memcpy(key.data, &header, sizeof(header));
	programs = (KeptPrograms *) kept_find(&key);
	if (programs == NULL || !programs_are_sound(programs->set))
	{
		MemoryContext caller;

		programs = (KeptPrograms *) kept_create(sizeof(KeptPrograms));
		caller = MemoryContextSwitchTo(programs->kept.memory);
		programs->set = programs_from_key(call, map, &key, natts);
		MemoryContextSwitchTo(caller);
		kept_add(&programs->kept, &key);
	}

	if (!list_member_ptr(call->program_pins, programs))
		call_pin(call, &call->program_pins, &programs->kept);
	if (programs->nmeasured != programs->set->ncompiled + 1)
	{
		programs->nmeasured = programs->set->ncompiled + 1;
		kept_measure(&programs->kept, 0);
	}
	return programs->set;
}
