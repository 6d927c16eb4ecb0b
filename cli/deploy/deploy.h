#ifndef PGBATIS_CLI_DEPLOY_H
#define PGBATIS_CLI_DEPLOY_H

#include "deploy/outcome.h"
#include "deploy/plan.h"

/* Begins a transaction, and does all of the plan in it.  Exits after an error. */
extern Outcome deploy_begin(Plan *plan);

/* Prints the findings for the database as the transaction sees it.  False if one is an error. */
extern bool deploy_check(const Plan *plan, const Outcome *outcome);

#endif
