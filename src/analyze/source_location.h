/*
 * source_location.h
 *	  Finds the line of the mapper that a place in rendered SQL came from.
 */
#ifndef PGBATIS_SOURCE_LOCATION_H
#define PGBATIS_SOURCE_LOCATION_H

#include "analyze/dry_run.h"

typedef struct SourceLocation
{
	Place place;
	const Branch *branch; /* whose own text has the place */
} SourceLocation;

/* For an offset in one of the run's commands.  The offset -1 gives the statement itself. */
extern SourceLocation source_location_of(const DryRun *run, const char *sql, int offset);

#endif
