#ifndef PGBATIS_CLI_PLAN_H
#define PGBATIS_CLI_PLAN_H

#include "deploy/request.h"
#include "project/sources.h"
#include "spring/spring_settings.h"

typedef struct Plan
{
	const Request *request;
	Sources sources;
	SpringSettings spring;
} Plan;

/* Dies if there is nothing to load. */
extern Plan plan_make(const Request *request, const Vector *paths);

/* Would Spring's mapper-locations leave out this mapper?  False if they are not known. */
extern bool plan_is_outside_locations(const Plan *plan, const SourceFile *mapper);

#endif
