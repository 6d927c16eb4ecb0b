/*
 * check_mappers.h
 *	  check_mappers: what would go wrong in calls, found without making any.
 */
#ifndef PGBATIS_CHECK_MAPPERS_H
#define PGBATIS_CHECK_MAPPERS_H

#include "check/findings.h"
#include "mapper/library.h"

/* For a namespace, or for NULL all of them.  In the current memory context. */
extern Findings *check_mappers(Library *library, const char *namespace);

/* Says what is checked next.  The patterns of checkIgnore are matched with its id. */
extern void check_begin(Findings *findings, Library *library, const char *id, bool is_statement);

/* Raises an error if no mapper has the namespace. */
extern void check_require_namespace(const char *namespace);

/* Keeps the parser's notices from being repeated for each variant.  Pass the result to the other.
 */
extern int check_begin_quiet(void);
extern void check_end_quiet(int level);

#endif
