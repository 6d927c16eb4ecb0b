/*
 * dropped_rows.c
 *	  Announces rows that MyBatis' rules drop or misplace.
 */
#include "postgres.h"

#include "access/xact.h"
#include "common/hashfn.h"
#include "miscadmin.h"

#include "resultset/dropped_rows.h"
#include "util/settings.h"

#define FIRST_SEEN_KEYS 32
#define MAX_SEEN_KEYS (128 * 1024)
#define SEEN_KEYS_IN_MEMORY 16 /* they take this part of pgbatis.max_memory at most */

/* The hashes of the results so far, in a table with open addressing that is at most half full. */
struct SeenKeys
{
	uint32 size; /* a power of two */
	uint32 count;
	uint64 hashes[FLEXIBLE_ARRAY_MEMBER]; /* 0 is a free place */
};

static inline bool
has_warned(TimestampTz warned_in)
{
	return warned_in == GetCurrentStatementStartTimestamp();
}

static void
warn(Fold *fold, TimestampTz *warned_in, const Place *place, const char *message,
	 const char *detail, const char *hint)
{
	const Place *outer = fold->where->place;

	*warned_in = GetCurrentStatementStartTimestamp();
	fold->where->place = place;
	ereport(WARNING, errcode(ERRCODE_WARNING), errmsg("%s", message), errdetail("%s", detail),
			errhint("%s", hint));
	fold->where->place = outer;
}

static bool is_same_result(const GraphObject *a, const GraphObject *b);

/* What a nested select will find follows from columns that no slot keeps, so it is passed over. */
static bool
have_same_slot(const GraphObject *a, const GraphObject *b, int slot)
{
	const Slot *description = &a->shape->slots[slot];
	Datum left = object_values(a)[slot];
	Datum right = object_values(b)[slot];

	if (description->kind == SLOT_CHILDREN)
		return is_same_result((GraphObject *) DatumGetPointer(left),
							  (GraphObject *) DatumGetPointer(right));
	if (description->kind != SLOT_VALUE)
		return true;
	if (a->states[slot] != SLOT_IS_SET || b->states[slot] != SLOT_IS_SET)
		return a->states[slot] == b->states[slot];
	if (description->type.by_value)
		return datum_word(left, &description->type) == datum_word(right, &description->type);
	return compare_datum_bytes(left, right, &description->type) == 0;
}

static bool
has_key(const GraphObject *object)
{
	for (int i = 0; i < object->shape->nkeys; i++)
		if (object->states[object->shape->key_slots[i]] == SLOT_IS_SET)
			return true;
	return false;
}

/* An object without a key is made anew from each row, and nothing is lost if all are alike. */
static bool
is_same_result(const GraphObject *a, const GraphObject *b)
{
	bool by_key;

	check_stack_depth();
	if (a == NULL || b == NULL)
		return a == b;
	if (a->shape != b->shape)
		return false;
	if (a->shape->slots == NULL)
		return true;
	by_key = has_key(a);
	for (int i = 0; i < (by_key ? a->shape->nkeys : a->shape->nslots); i++)
		if (!have_same_slot(a, b, by_key ? a->shape->key_slots[i] : i))
			return false;
	return true;
}

/* An unknown class with neither mappings nor a prefix takes its siblings' columns, which vary. */
static bool
are_different(const JoinStep *step, const GraphObject *a, const GraphObject *b)
{
	const ResultMap *map = step->child->map;

	if (map->type == JAVA_BEAN && map->mappings == NIL && map->discriminator == NULL &&
		step->mapping->prefix == NULL)
		return false;
	return !is_same_result(a, b);
}

void
dropped_check_child(Fold *fold, JoinStep *step, const GraphObject *earlier,
					const GraphObject *child)
{
	if (earlier == NULL || has_warned(step->warned_in) || !are_different(step, earlier, child))
		return;
	warn(fold, &step->warned_in, &step->mapping->place,
		 psprintf("association \"%s\" has several results in the rows of one parent",
				  step->mapping->property),
		 "Only the last is kept, as in MyBatis.",
		 "Use <collection>, or make the query return one for each parent.");
}

/* MyBatis 3.6 takes a missing javaType from the class, but fills a list only if resultOrdered. */
void
dropped_check_argument(Fold *fold, JoinStep *step, const GraphObject *kept,
					   const GraphObject *child)
{
	const char *hint =
		"Write javaType=\"list\" to get them all, or the class of one to get the first.";
	const char *message;

	if ((!fold->ordered && has_warned(step->warned_in)) || !are_different(step, kept, child))
		return;
	message = psprintf("constructor argument \"%s\" has several results in the rows of one parent",
					   step->mapping->property);
	if (fold->ordered)
	{
		fold->where->place = &step->mapping->place;
		ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION), errmsg("%s", message),
				errdetail("Without a javaType, only the Java class tells whether it is a list."),
				errhint("%s", hint));
	}
	warn(fold, &step->warned_in, &step->mapping->place, message,
		 "Only that of the first row is kept, as in MyBatis.", hint);
}

void
dropped_report_join(Fold *fold, JoinStep *step, const Mapping *join)
{
	if (!has_warned(step->warned_in))
		warn(fold, &step->warned_in, &join->place,
			 psprintf("\"%s\" is not filled inside the constructor argument \"%s\"", join->property,
					  step->mapping->property),
			 "An argument that is one object gets no joined children, as in MyBatis.",
			 "Make the argument an <association>.");
}

/* One fold may fill the results of many nested selects, which have their own keys. */
static uint64
hash_result(const Fold *fold, const Shape *shape, const NullableDatum *key)
{
	const void *owners[] = {fold->results, shape};
	uint64 hash = hash_bytes_extended((const unsigned char *) owners, sizeof(owners), 0);

	for (int i = 0; i < shape->nkeys; i++)
	{
		const DatumType *type = &shape->slots[shape->key_slots[i]].type;
		int64 word = 0;
		const char *bytes = (const char *) &word;
		Size length = key[i].isnull ? 0 : sizeof(word);

		if (!key[i].isnull && type->by_value)
			word = datum_word(key[i].value, type);
		else if (!key[i].isnull)
			length = datum_bytes(key[i].value, type, &bytes);
		hash =
			hash_bytes_extended((const unsigned char *) bytes, (int) length, hash + key[i].isnull);
	}
	return Max(hash, 1);
}

/* Where the hash is, or else the free place for it. */
static uint64 *
find_hash(SeenKeys *seen, uint64 hash)
{
	uint32 place = hash & (seen->size - 1);

	while (seen->hashes[place] != 0 && seen->hashes[place] != hash)
		place = (place + 1) & (seen->size - 1);
	return &seen->hashes[place];
}

static void
grow_seen_keys(Fold *fold)
{
	SeenKeys *old = fold->seen_keys;
	uint32 size = old ? old->size * 2 : FIRST_SEEN_KEYS;
	SeenKeys *seen;

	if (old != NULL &&
		(size > MAX_SEEN_KEYS ||
		 size * sizeof(uint64) > (Size) settings.max_memory_kb * 1024 / SEEN_KEYS_IN_MEMORY))
		return;
	seen = MemoryContextAllocZero(fold->index.memory,
								  offsetof(SeenKeys, hashes) + size * sizeof(uint64));
	seen->size = size;
	fold->seen_keys = seen;
	if (old == NULL)
		return;
	seen->count = old->count;
	for (uint32 i = 0; i < old->size; i++)
		if (old->hashes[i] != 0)
			*find_hash(seen, old->hashes[i]) = old->hashes[i];
	pfree(old);
}

/*
 * A stream must not grow, so a table that has reached its limit is a sample: its even places keep
 * the earliest keys, and its odd ones take recent keys.
 */
static void
remember_hash(SeenKeys *seen, uint64 *free_place, uint64 hash)
{
	uint32 home = hash & (seen->size - 1);

	if (seen->count < seen->size / 2)
	{
		*free_place = hash;
		seen->count++;
	}
	else if (home % 2 == 1 && seen->hashes[home] != 0)
		seen->hashes[home] = hash;
}

void
dropped_check_order(Fold *fold, const Shape *shape, const NullableDatum *key)
{
	ResultSetWrapper *set = fold->resultset;
	uint64 hash = hash_result(fold, shape, key);
	uint64 *place;

	if (fold->seen_keys == NULL || fold->seen_keys->count == fold->seen_keys->size / 2)
		grow_seen_keys(fold);
	place = find_hash(fold->seen_keys, hash);
	if (*place == 0)
		remember_hash(fold->seen_keys, place, hash);
	else if (!has_warned(set->order_warned_in))
		warn(
			fold, &set->order_warned_in, fold->where->place,
			"statement has resultOrdered, but the rows of a result do not come together",
			"That result is returned several times, each with some of its children, as in MyBatis.",
			"Begin ORDER BY with the <id> columns of the outer map, or remove resultOrdered.");
}
