#ifndef PGBATIS_CLI_MAPPERS_H
#define PGBATIS_CLI_MAPPERS_H

#include "deploy/outcome.h"
#include "deploy/plan.h"

/* Renames the mappers whose names the database cannot hold.  Comes before the transaction. */
extern void mappers_fit_names(Sources *sources);

/* Drops those that are replaced or pruned.  Returns the namespace that each name had. */
extern Map mappers_drop_old(const Plan *plan, Outcome *outcome);

/* Returns their namespaces. */
extern Vector mappers_store(const Plan *plan, const Map *before, Outcome *outcome);

#endif
