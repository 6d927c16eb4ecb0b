/*
 * key_checks.h
 *	  Checks that a nested select is given the keys that it reads.
 */
#ifndef PGBATIS_KEY_CHECKS_H
#define PGBATIS_KEY_CHECKS_H

#include "check/findings.h"
#include "mapper/model.h"

extern void check_nested_select_keys(Findings *findings, const Mapping *mapping);

#endif
