/*
 * oid_set.c
 *	  Instantiates simplehash for OIDs.
 */
#include "postgres.h"

#include "common/hashfn.h"

#include "util/oid_set.h"

#define INITIAL_MEMBERS 32

typedef struct Member
{
	Oid oid;
	char status;
} Member;

#define SH_PREFIX oids
#define SH_ELEMENT_TYPE Member
#define SH_KEY_TYPE Oid
#define SH_KEY oid
#define SH_HASH_KEY(table, key) murmurhash32(key)
#define SH_EQUAL(table, a, b) ((a) == (b))
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

OidSet *
oid_set_new(MemoryContext memory)
{
	return oids_create(memory, INITIAL_MEMBERS, NULL);
}

void
oid_set_add(OidSet *set, Oid oid)
{
	bool found;

	oids_insert(set, oid, &found);
}

bool
oid_set_has(OidSet *set, Oid oid)
{
	return oids_lookup(set, oid) != NULL;
}

bool
oid_set_remove(OidSet *set, Oid oid)
{
	return oids_delete(set, oid);
}
