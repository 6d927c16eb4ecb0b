/*
 * connection.c
 *	  Connects to a server as psql does, asking for a password if need be.
 */
#include "postgres_fe.h"

#include <fcntl.h>
#include <unistd.h>

#include "common/string.h"

#include "server/connection.h"
#include "server/debian_cluster.h"
#include "util/message.h"

/* NULL without a terminal: standard input is for parameters, and may never end. */
static char *
ask_password(const char *user)
{
	int terminal = open("/dev/tty", O_RDWR);

	if (terminal < 0)
		return NULL;
	close(terminal);
	progress_clear();
	return simple_prompt(user && *user ? psprintf("Password for user %s: ", user) : "Password: ",
						 false);
}

/* A connection string in "dbname" wins over what comes before it. */
static PGconn *
try_connection(const ConnectionOptions *options, const char *password)
{
	const char *keywords[] = {"host",
							  "port",
							  "user",
							  "password",
							  "fallback_application_name",
							  "dbname",
							  "client_encoding",
							  NULL};
	const char *values[] = {options->host, options->port, options->username,
							password,	   "pgbatis",	  options->dbname,
							"UTF8",		   NULL};

	return PQconnectdbParams(keywords, values, true);
}

PGconn *
connection_open(ConnectionOptions options)
{
	char *password = options.prompt == PROMPT_ALWAYS ? ask_password(NULL) : NULL;
	PGconn *connection;

	if (options.host == NULL)
		debian_cluster_choose(options.port != NULL);
	connection = try_connection(&options, password);
	if (PQstatus(connection) == CONNECTION_BAD && PQconnectionNeedsPassword(connection) &&
		options.prompt == PROMPT_IF_NEEDED && (password = ask_password(PQuser(connection))) != NULL)
	{
		PQfinish(connection);
		connection = try_connection(&options, password);
	}
	if (PQstatus(connection) == CONNECTION_BAD)
	{
		say_verbatim(psprintf("pgbatis: %s", PQerrorMessage(connection)));
		exit(EXIT_TROUBLE);
	}
	return connection;
}
