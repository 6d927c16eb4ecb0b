#ifndef PGBATIS_CLI_FINDINGS_H
#define PGBATIS_CLI_FINDINGS_H

#include "project/sources.h"

/*
 * Prints the findings for a namespace, or for NULL for all, and then their numbers.  "errors" have
 * been told before.  Returns true if there is no error.
 */
extern bool findings_print(const char *namespace, const Sources *sources, int errors);

#endif
