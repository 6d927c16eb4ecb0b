/*
 * load_types.h
 *	  Stores and removes descriptions of an application's types.
 */
#ifndef PGBATIS_LOAD_TYPES_H
#define PGBATIS_LOAD_TYPES_H

#include "store/extension_rows.h"

/* Replaces the description of that name.  Nothing is stored unless all of it is valid. */
extern void load_types(const StoredTypes *types);
extern void drop_types(const char *name);

#endif
