#ifndef PGBATIS_CLI_CONNECTION_H
#define PGBATIS_CLI_CONNECTION_H

#include "libpq-fe.h"

typedef enum PasswordPrompt
{
	PROMPT_IF_NEEDED,
	PROMPT_NEVER,
	PROMPT_ALWAYS
} PasswordPrompt;

/* What is NULL is left to libpq's environment variables and defaults. */
typedef struct ConnectionOptions
{
	const char *dbname;
	const char *host;
	const char *port;
	const char *username;
	PasswordPrompt prompt;
} ConnectionOptions;

/* Dies if it cannot connect. */
extern PGconn *connection_open(ConnectionOptions options);

#endif
