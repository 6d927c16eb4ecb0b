/*
 * function_checks.h
 *	  The finding stale-function of check_mappers.
 */
#ifndef PGBATIS_FUNCTION_CHECKS_H
#define PGBATIS_FUNCTION_CHECKS_H

#include "check/findings.h"
#include "mapper/library.h"

/* Checks the generated functions of all schemas: those of a namespace, or for NULL all. */
extern void check_functions(Findings *findings, Library *library, const char *namespace);

#endif
