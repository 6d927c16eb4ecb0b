/*
 * cache_checks.h
 *	  Finds a <cache> that cannot serve any call.
 */
#ifndef PGBATIS_CACHE_CHECKS_H
#define PGBATIS_CACHE_CHECKS_H

#include "check/findings.h"
#include "check/library_index.h"

extern void check_caches(Findings *findings, LibraryIndex *index, const Config *config,
						 const MapperFile *file);

/* Warns of a <cache-ref> that leads nowhere. */
extern void check_cache_reference(Findings *findings, const Statement *statement);

#endif
