/*
 * oid_list.h
 *	  Lists of OIDs that are kept sorted and distinct.
 */
#ifndef PGBATIS_OID_LIST_H
#define PGBATIS_OID_LIST_H

#include "nodes/pg_list.h"

/* Makes any list of OIDs such a list, in place.  One that is so already is only read. */
extern List *oid_list_sort(List *oids);

extern bool oid_list_has(const List *oids, Oid oid);

/* Returns "oids" itself if "more" adds nothing.  Otherwise frees it, and returns a new list. */
extern List *oid_list_merge(List *oids, const List *more);

#endif
