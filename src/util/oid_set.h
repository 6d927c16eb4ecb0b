/*
 * oid_set.h
 *	  A hash set of OIDs, or of other 32-bit numbers.
 */
#ifndef PGBATIS_OID_SET_H
#define PGBATIS_OID_SET_H

typedef struct oids_hash OidSet;

/* The set lives and grows in "memory", and goes with it. */
extern OidSet *oid_set_new(MemoryContext memory);

extern void oid_set_add(OidSet *set, Oid oid);
extern bool oid_set_has(OidSet *set, Oid oid);

/* Returns whether it was a member. */
extern bool oid_set_remove(OidSet *set, Oid oid);

#endif
