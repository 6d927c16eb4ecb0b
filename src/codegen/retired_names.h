/*
 * retired_names.h
 *	  The names that functions of a schema had until their statements went.
 *
 * SQL may still call such a name, so no other namespace gets it.  Results are in the current memory
 * context.
 */
#ifndef PGBATIS_RETIRED_NAMES_H
#define PGBATIS_RETIRED_NAMES_H

#include "util/table.h"

/* The namespace that each name belongs to. */
extern Table *retired_names_in(Oid schema);

/* Records one, with the caller's rights. */
extern void retired_names_add(Oid schema, const char *namespace, const char *name);

/* The qualified name of the domain that holds those of a namespace. */
extern const char *retired_names_domain(Oid schema, const char *namespace);

#endif
