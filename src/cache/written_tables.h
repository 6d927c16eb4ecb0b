/*
 * written_tables.h
 *	  The tables that this transaction may have written, or is about to.  System catalogs may be
 *	  missing.
 *
 * The lists are of OIDs, sorted and distinct, in the current memory context.
 */
#ifndef PGBATIS_WRITTEN_TABLES_H
#define PGBATIS_WRITTEN_TABLES_H

#include "nodes/pg_list.h"

/* A write from before the first call of this may be missed. */
extern void written_tables_start(void);

extern List *written_tables(void);

/* Those that are in "tables", which is sorted too. */
extern List *written_tables_among(const List *tables);

#endif
