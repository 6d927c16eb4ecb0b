/*
 * database.c
 *	  Runs queries on the command's one connection, and ends the command if one fails.
 *
 * Ctrl-C only sets a flag.  The loop that waits for the server then cancels the query, again each
 * second, since a request that arrives before the query does is lost.
 */
#include "postgres_fe.h"

#include <poll.h>
#include <signal.h>
#include <time.h>

#include "common/string.h"

#include "server/database.h"
#include "util/message.h"
#include "util/unicode.h"

#define SQLSTATE_UNTRANSLATABLE_CHARACTER "22P05"

/* The advisory lock of the Java library's publish(): "pgbatis" in ASCII. */
#define DEPLOYMENT_LOCK "x'70676261746973'::bigint"

typedef enum Phase
{
	PHASE_AUTOCOMMIT,
	PHASE_TRANSACTION,
	PHASE_COMMIT
} Phase;

static PGconn *connection;
static Phase phase;
static const char *error_message;
static Vector *held_warnings;
static volatile sig_atomic_t pending_signal;

static void
note_signal(int signal_number)
{
	pending_signal = signal_number;
}

/* A second signal ends the command at once, for a server that does not answer. */
static void
catch_signal(int signal_number)
{
	struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESETHAND | SA_RESTART};
	struct sigaction inherited;

	if (sigaction(signal_number, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
		sigaction(signal_number, &action, NULL);
}

static void
process_notice(void *unused, const char *message)
{
	if (held_warnings != NULL)
		vector_add(held_warnings, pg_strdup(message));
	else
		say_verbatim(message);
}

void
database_hold_warnings(Vector *warnings)
{
	held_warnings = warnings;
}

static void
disconnect(void)
{
	PQfinish(connection);
	connection = NULL;
}

static void
cancel_query(void)
{
	PGcancel *cancel = PQgetCancel(connection);
	char problem[256];

	if (cancel != NULL && !PQcancel(cancel, problem, sizeof(problem)))
		say_verbatim(psprintf("pgbatis: cannot cancel the query: %s", problem));
	PQfreeCancel(cancel);
}

static PGresult *
await_result(void)
{
	time_t canceled_at = 0;

	while (PQisBusy(connection))
	{
		struct pollfd socket = {PQsocket(connection), POLLIN};

		if (pending_signal && time(NULL) != canceled_at)
		{
			cancel_query();
			canceled_at = time(NULL);
		}
		poll(&socket, 1, 1000);
		if (!PQconsumeInput(connection))
			break;
	}
	return PQgetResult(connection);
}

/* The first error wins.  One can follow the rows, when a deferred constraint fails. */
static PGresult *
exchange(const char *sql, Params params)
{
	const char *values[MAX_PARAMS];
	int lengths[MAX_PARAMS];
	int binary[MAX_PARAMS];
	PGresult *outcome = NULL;
	PGresult *result;

	for (int i = 0; i < params.count; i++)
	{
		values[i] = params.values[i].data;
		lengths[i] = params.values[i].length;
		binary[i] = 1;
	}
	if (!PQsendQueryParams(connection, sql, params.count, NULL, values, lengths, binary, 0))
		return PQmakeEmptyPGresult(connection, PGRES_FATAL_ERROR);
	while ((result = await_result()) != NULL)
	{
		if (outcome != NULL && database_failed(outcome))
			PQclear(result);
		else
		{
			PQclear(outcome);
			outcome = result;
		}
	}
	return outcome;
}

/* The server rolls back when the connection ends. */
static _Noreturn void
give_up(int status)
{
	if (phase == PHASE_COMMIT && PQstatus(connection) == CONNECTION_BAD)
		say("the connection broke during the commit, so its outcome is unknown; run this again");
	else if (phase != PHASE_AUTOCOMMIT)
		say("rolled back; the database is as it was");
	progress_clear();
	disconnect();
	if (pending_signal)
		raise(pending_signal);
	exit(status);
}

bool
database_failed(const PGresult *result)
{
	return PQresultStatus(result) != PGRES_TUPLES_OK && PQresultStatus(result) != PGRES_COMMAND_OK;
}

bool
database_failed_with(const PGresult *result, const char *sqlstate)
{
	const char *actual = PQresultErrorField(result, PG_DIAG_SQLSTATE);

	return actual != NULL && strncmp(actual, sqlstate, strlen(sqlstate)) == 0;
}

void
database_print_error(const PGresult *result)
{
	say_verbatim(result ? PQresultErrorMessage(result) : PQerrorMessage(connection));
}

void
database_fail(const PGresult *result, const char *advice)
{
	bool lost = PQstatus(connection) == CONNECTION_BAD;

	database_print_error(result);
	if (error_message != NULL && !lost && !pending_signal)
		say("%s", error_message);
	if (advice != NULL)
		say("%s", advice);
	give_up(lost ? EXIT_TROUBLE : EXIT_REFUSED);
}

void
database_on_error(const char *message)
{
	error_message = message;
}

PGresult *
database_try(const char *sql, Params params)
{
	PGresult *result;

	if (pending_signal)
		give_up(EXIT_TROUBLE);
	result = exchange(sql, params);
	if (database_failed(result) && (pending_signal || PQstatus(connection) == CONNECTION_BAD))
		database_fail(result, NULL);
	return result;
}

PGresult *
database_query(const char *sql, Params params)
{
	PGresult *result = database_try(sql, params);

	if (database_failed(result))
		database_fail(result, NULL);
	return result;
}

void
database_execute(const char *sql, Params params)
{
	PQclear(database_query(sql, params));
}

char *
database_value(const char *sql, Params params)
{
	PGresult *result = database_query(sql, params);
	char *value = NULL;

	if (PQntuples(result) > 0 && !PQgetisnull(result, 0, 0))
		value = pg_strdup(PQgetvalue(result, 0, 0));
	PQclear(result);
	return value;
}

Bytes
database_array(const Vector *strings)
{
	StringInfoData array;

	initStringInfo(&array);
	appendStringInfoChar(&array, '{');
	for (int i = 0; i < strings->count; i++)
	{
		appendStringInfoString(&array, i > 0 ? ",\"" : "\"");
		for (const char *at = strings->items[i]; *at != '\0'; at++)
			appendStringInfo(&array, *at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
		appendStringInfoChar(&array, '"');
	}
	appendStringInfoChar(&array, '}');
	return (Bytes){array.data, array.len};
}

static char *
extension_version(void)
{
	return database_value(
		"SELECT extversion FROM pg_catalog.pg_extension WHERE extname = 'pgbatis'", NO_PARAMS);
}

void
database_open(const ConnectionOptions *options)
{
	if (connection != NULL)
		return;
	connection = connection_open(*options);
	atexit(disconnect);
	PQsetNoticeProcessor(connection, process_notice, NULL);
	catch_signal(SIGINT);
	catch_signal(SIGTERM);
	if (extension_version() == NULL)
	{
		say_verbatim(psprintf("ERROR:  database \"%s\" does not have the pgbatis extension\n"
							  "HINT:  Run CREATE EXTENSION pgbatis there, or choose another "
							  "database with -d.\n",
							  PQdb(connection)));
		give_up(EXIT_REFUSED);
	}
}

bool
database_has_function(const char *name)
{
	return database_value("SELECT 1 FROM pg_catalog.pg_proc WHERE proname = $1::text "
						  "AND pronamespace = 'pgbatis'::pg_catalog.regnamespace",
						  PARAMS(bytes_of(name))) != NULL;
}

void
database_require_function(const char *name, const char *purpose)
{
	if (database_has_function(name))
		return;
	say("%s needs pgbatis.%s(), which version %s of the extension lacks; run ALTER EXTENSION "
		"pgbatis UPDATE",
		purpose, name, extension_version());
	give_up(EXIT_REFUSED);
}

bool
database_can_store(const char *text)
{
	Bytes bytes = bytes_of(text);
	PGresult *result;
	bool stored;

	if (pg_is_ascii(text))
		return true;
	if (unicode_valid_length(bytes) < bytes.length)
		return false;
	result = database_try("SELECT $1::text", PARAMS(bytes));
	stored = !database_failed_with(result, SQLSTATE_UNTRANSLATABLE_CHARACTER);
	PQclear(result);
	return stored;
}

/* Deployments take turns, and each sees what the one before it has left. */
void
database_begin(void)
{
	database_execute("BEGIN ISOLATION LEVEL READ COMMITTED", NO_PARAMS);
	phase = PHASE_TRANSACTION;

	/* The context of a warning names its mapper. */
	PQsetErrorContextVisibility(connection, PQSHOW_CONTEXT_ALWAYS);
	progress_show("Waiting for other loads", 0, 0);
	database_execute("SELECT pg_catalog.pg_advisory_xact_lock(" DEPLOYMENT_LOCK ")", NO_PARAMS);
}

void
database_commit(void)
{
	database_on_error(NULL);
	phase = PHASE_COMMIT;
	database_execute("COMMIT", NO_PARAMS);
	phase = PHASE_AUTOCOMMIT;
}

void
database_rollback(void)
{
	database_execute("ROLLBACK", NO_PARAMS);
	phase = PHASE_AUTOCOMMIT;
}
