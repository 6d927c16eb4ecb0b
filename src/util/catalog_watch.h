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

#endif
