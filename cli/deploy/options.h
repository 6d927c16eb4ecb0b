#ifndef PGBATIS_CLI_OPTIONS_H
#define PGBATIS_CLI_OPTIONS_H

#include "deploy/outcome.h"
#include "deploy/plan.h"

extern void options_store(const Plan *plan, Outcome *outcome);

#endif
