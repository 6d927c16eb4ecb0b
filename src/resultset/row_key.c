/*
 * row_key.c
 *	  Searches lists whose keys do not come in order.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "resultset/row_key.h"
#include "util/hash.h"
#include "util/limit.h"

#define LONGEST_SEARCHED_LIST 8

/* A member is looked up by a row's key.  Members are distinct, so adding one compares nothing. */
typedef struct SiblingKey
{
	const void *owner;
	GraphObject *member;
} SiblingKey;

typedef struct SiblingEntry
{
	SiblingKey key;
	uint32 hash;
	char status;
} SiblingEntry;

typedef struct Probe
{
	const Shape *shape;
	const NullableDatum *key;
} Probe;

static inline bool
entry_matches(const Probe *probe, SiblingKey stored, SiblingKey wanted)
{
	return probe != NULL && stored.owner == wanted.owner && stored.member->shape == probe->shape &&
		   key_compare(probe->key, stored.member) == 0;
}

#define SH_PREFIX siblings
#define SH_ELEMENT_TYPE SiblingEntry
#define SH_KEY_TYPE SiblingKey
#define SH_KEY key
#define SH_HASH_KEY(table, key) 0 /* callers always pass the hash */
#define SH_EQUAL(table, a, b) entry_matches((table)->private_data, a, b)
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) (entry)->hash
#define SH_SCOPE static inline pg_attribute_unused()
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

int
compare_datum_bytes(Datum a, Datum b, const DatumType *type)
{
	const char *a_bytes;
	const char *b_bytes;
	Size a_length = datum_bytes(a, type, &a_bytes);
	Size b_length = datum_bytes(b, type, &b_bytes);
	int order = memcmp(a_bytes, b_bytes, Min(a_length, b_length));

	return order != 0 ? order : (a_length > b_length) - (a_length < b_length);
}

static inline uint64
hash_datum(uint64 hash, Datum datum, const DatumType *type)
{
	const char *bytes;
	Size length;

	if (type->by_value)
		return hash_add_word(hash, (uint64) datum_word(datum, type) >> type->unused_bits);
	length = datum_bytes(datum, type, &bytes);
	return hash_add_bytes(hash, bytes, length);
}

static uint32
hash_row_key(const void *owner, const Shape *shape, const NullableDatum *key)
{
	uint64 hash = hash_add_word(0, (uintptr_t) owner);

	for (int i = 0; i < shape->nkeys; i++)
		if (!key[i].isnull)
			hash = hash_datum(hash, key[i].value, &shape->slots[shape->key_slots[i]].type);
	return hash_finish(hash);
}

static uint32
hash_member(const void *owner, const GraphObject *member)
{
	const Shape *shape = member->shape;
	uint64 hash = hash_add_word(0, (uintptr_t) owner);

	for (int i = 0; i < shape->nkeys; i++)
	{
		int slot = shape->key_slots[i];

		if (member->states[slot] == SLOT_IS_SET)
			hash = hash_datum(hash, object_values(member)[slot], &shape->slots[slot].type);
	}
	return hash_finish(hash);
}

static void
index_member(SiblingIndex *index, const void *owner, GraphObject *member)
{
	bool found;

	if (index->table->members == index->table->grow_threshold)
		limit_check_memory(index->memory, 2 * index->table->size * sizeof(SiblingEntry));
	index->table->private_data = NULL;
	siblings_insert_hash(index->table, (SiblingKey){owner, member}, hash_member(owner, member),
						 &found);
}

void
siblings_index_last(SiblingIndex *index, Siblings siblings)
{
	index_member(index, siblings.owner, (GraphObject *) DatumGetPointer(*siblings.list));
}

static void
index_list(SiblingIndex *index, Siblings siblings)
{
	ObjectList list = (ObjectList) DatumGetPointer(*siblings.list);

	if (index->table == NULL)
		index->table = siblings_create(index->memory, 64, NULL);
	object_list_foreach(member, list)
	{
		CHECK_FOR_INTERRUPTS();
		if (member->flags & OBJECT_KEYED)
			index_member(index, siblings.owner, member);
	}
	*siblings.state |= LIST_INDEXED;
}

GraphObject *
siblings_search(SiblingIndex *index, Siblings siblings, const Shape *shape,
				const NullableDatum *key)
{
	ObjectList list = (ObjectList) DatumGetPointer(*siblings.list);
	Probe probe = {shape, key};
	SiblingEntry *entry;

	*siblings.state |= LIST_UNSORTED;
	if (object_list_length(list) <= LONGEST_SEARCHED_LIST)
	{
		object_list_foreach(member, list)
			if (member->shape == shape && (member->flags & OBJECT_KEYED) &&
				key_compare(key, member) == 0)
				return member;
		return NULL;
	}

	if (!(*siblings.state & LIST_INDEXED))
		index_list(index, siblings);
	index->table->private_data = &probe;
	entry = siblings_lookup_hash(index->table, (SiblingKey){siblings.owner},
								 hash_row_key(siblings.owner, shape, key));
	index->table->private_data = NULL;
	return entry ? entry->key.member : NULL;
}

void
siblings_forget(SiblingIndex *index)
{
	if (index->table != NULL)
		siblings_destroy(index->table);
	index->table = NULL;
}
