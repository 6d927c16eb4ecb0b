/*
 * catalog_watch.h
 *	  Tells whether the system catalogs may have changed.
 */
#ifndef PGBATIS_CATALOG_WATCH_H
#define PGBATIS_CATALOG_WATCH_H

/*
 * A number that grows whenever this connection hears of a change to any relation, function, type,
 * operator, cast, schema or role, its own changes and their rollbacks included.
 */
extern uint64 catalog_version(void);

/* The same, except that a relation counts only when it is created, renamed or dropped. */
extern uint64 catalog_object_version(void);

/*
 * Whether we have heard of a change since this transaction first wrote, and so perhaps of its own.
 * catalog_version must have been called before then, and the command counter advanced since.
 */
extern bool catalog_may_have_own_changes(void);

#endif
