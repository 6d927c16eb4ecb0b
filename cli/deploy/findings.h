#ifndef PGBATIS_CLI_FINDINGS_H
#define PGBATIS_CLI_FINDINGS_H

#include "deploy/outcome.h"
#include "project/sources.h"

/*
 * Prints the findings for a namespace, or for NULL for all, and then their numbers, with the errors
 * of the load so far.  Its warnings come first, unless a finding says the same.  Returns true if
 * there is no error.
 */
extern bool findings_print(const char *namespace, const Sources *sources, const Outcome *outcome);

#endif
