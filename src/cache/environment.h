/*
 * environment.h
 *	  The role and the settings that decide what SQL text means and how values are written.
 *
 * Nothing that was made in one environment, plan or result, is used in another.
 */
#ifndef PGBATIS_ENVIRONMENT_H
#define PGBATIS_ENVIRONMENT_H

#include "lib/stringinfo.h"

/* Appends bytes that are equal in two connections to a database if their environments are. */
extern void environment_describe(StringInfo out);

/* A number that stands for those bytes in this connection. */
extern uint64 environment_current(void);

#endif
