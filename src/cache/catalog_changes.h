/*
 * catalog_changes.h
 *	  What the DDL of a committing transaction has changed for other connections.
 */
#ifndef PGBATIS_CATALOG_CHANGES_H
#define PGBATIS_CATALOG_CHANGES_H

#include "nodes/pg_list.h"

typedef struct CatalogChanges
{
	List *relations;	  /* the OIDs of those that have changed, temporary ones aside */
	bool database;		  /* something that may matter to any query in this database */
	bool shared_catalogs; /* or in any database */
} CatalogChanges;

/* Call it just before the commit.  It allocates in the current memory context. */
extern CatalogChanges catalog_changes_of_transaction(void);

#endif
