/*
 * compiled_map.h
 *	  A result map compiled against a row type: column numbers and slots in place of names.
 *
 * There is one CompiledMap for each map and column prefix.  Maps may refer to themselves under ever
 * longer prefixes, and a mistake must fail only the calls that reach it, so a CompiledMap is
 * compiled when a row first needs it.  CompiledMaps live in the memory that their ResultSetWrapper
 * was created in.
 */
#ifndef PGBATIS_COMPILED_MAP_H
#define PGBATIS_COMPILED_MAP_H

#include "resultset/wrapper.h"

extern void compiled_map_build(ResultSetWrapper *set, CompiledMap *compiled, Whereabouts *where);
extern void compiled_map_build_discriminator(ResultSetWrapper *set, CompiledMap *compiled,
											 Whereabouts *where);

#endif
