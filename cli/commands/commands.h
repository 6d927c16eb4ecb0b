#ifndef PGBATIS_CLI_COMMANDS_H
#define PGBATIS_CLI_COMMANDS_H

#include "commands/arguments.h"

/* Each returns the exit status, or exits. */
extern int command_load(const Arguments *arguments);
extern int command_check(const Arguments *arguments);
extern int command_run(const Arguments *arguments);
extern int command_schema(const Arguments *arguments);

#endif
