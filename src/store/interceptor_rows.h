/*
 * interceptor_rows.h
 *	  The interceptors in the extension's tables.  What extension_rows.h says of its functions holds
 *here.
 */
#ifndef PGBATIS_INTERCEPTOR_ROWS_H
#define PGBATIS_INTERCEPTOR_ROWS_H

#include "nodes/pg_list.h"

/* The arguments of a call of register_interceptor. */
typedef struct StoredInterceptor
{
	const char *name;
	const char *point;
	const char *function;
	const char *statements;
} StoredInterceptor;

/* In the order of their names. */
extern List *store_interceptors(void);

/* The same where the table is known to exist.  Adds the rows' stamps to *stamp. */
extern List *store_read_interceptors(uint64 *stamp);

extern void store_put_interceptor(const StoredInterceptor *interceptor);
extern bool store_delete_interceptor(const char *name);

#endif
