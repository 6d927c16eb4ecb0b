/*
 * catalog_watch.h
 *	  Tells whether the system catalogs have changed in a way that concerns this connection.
 *
 * Its own changes count, its temporary objects and its rollbacks included.  Other connections'
 * temporary tables, views, sequences and schemas do not, nor does what belongs to them: indexes,
 * row types, defaults, constraints.  Their temporary functions and enums do count.
 *
 * Both numbers may grow without cause: when the server has dropped invalidation messages, or when
 * some thousands of relations or types have changed since the last question.
 *
 * The functions may read the catalogs, and so take in further messages.  Do not call them from an
 * invalidation callback, or with a lightweight lock held.  An object that comes and goes between
 * two questions is not noticed; so ask before making a thing, and once more when it is made.
 */
#ifndef PGBATIS_CATALOG_WATCH_H
#define PGBATIS_CATALOG_WATCH_H

/* Starts listening.  The other functions do so too, but this one can be called while preloading. */
extern void catalog_watch_start(void);

/*
 * A number that grows when SQL text may have come to mean something else: a function, operator,
 * operator class, cast, collation, text search configuration, type, schema or role has been made,
 * changed or dropped, or the name or a column of a table, view or composite type.  VACUUM, ANALYZE,
 * TRUNCATE, CREATE INDEX and GRANT on a whole table leave it alone.
 */
extern uint64 catalog_object_version(void);

/* A number that grows with that one, and with any other change to a relation or a database. */
extern uint64 catalog_version(void);

/*
 * Whether there has been a change since this transaction first wrote, and so perhaps its own.  We
 * must have been listening before then, and the command counter must have been advanced since.
 */
extern bool catalog_may_have_own_changes(void);

#endif
