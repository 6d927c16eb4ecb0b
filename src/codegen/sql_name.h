/*
 * sql_name.h
 *	  Turns the names of a mapper into names for SQL.  Results are in the current memory context.
 *
 * Users' SQL depends on these names, so no result for a given input may ever change.
 */
#ifndef PGBATIS_SQL_NAME_H
#define PGBATIS_SQL_NAME_H

/* Snake case: findByURLPath is find_by_url_path, and listWithBLOBs is list_with_blobs. */
extern char *sql_name_of(const char *name);

/* As create_functions has it, for which listWithBLOBs is list_with_blo_bs. */
extern char *sql_name_by_capitals(const char *name);

/* As much of the name as leaves room, then a hash of "identity", in at most 63 bytes. */
extern char *sql_name_hashed(const char *name, const char *identity);

/* The name if it is short enough, or else the same as sql_name_hashed. */
extern char *sql_name_fit(const char *name, const char *identity);

#endif
