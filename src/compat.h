/*
 * compat.h
 *	  Every difference between the supported PostgreSQL versions.
 */
#ifndef PGBATIS_COMPAT_H
#define PGBATIS_COMPAT_H

#if PG_VERSION_NUM < 150000
#error "pgbatis needs PostgreSQL 15 or later"
#endif

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#endif
