#ifndef PGBATIS_CLI_ARGUMENTS_H
#define PGBATIS_CLI_ARGUMENTS_H

#include "deploy/request.h"
#include "server/connection.h"

typedef struct Arguments
{
	const char *command; /* or NULL */
	Vector operands;	 /* the words after it that are no options */
	ConnectionOptions connection;
	Request request;
	const char *load_option; /* one that only a load takes, or NULL */
} Arguments;

/* Exits after --help and --version, and dies for a mistake. */
extern Arguments arguments_parse(int argc, char **argv);

extern void arguments_print_help(FILE *stream);

#endif
