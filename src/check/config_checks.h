/*
 * config_checks.h
 *	  Checks the stored mybatis-config.xml.
 */
#ifndef PGBATIS_CONFIG_CHECKS_H
#define PGBATIS_CONFIG_CHECKS_H

#include "check/findings.h"

/* What findings have as the mapper of the config, which is stored without a name. */
#define CONFIG_NAME "mybatis-config.xml"

extern void check_config(Findings *findings);

#endif
