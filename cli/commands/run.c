/*
 * run.c
 *	  pgbatis run: calls a statement, and prints its result as JSON.
 */
#include "postgres_fe.h"

#include "commands/commands.h"
#include "server/database.h"
#include "util/message.h"
#include "util/unicode.h"

#define CALL_ARGUMENTS "($2::text, nullif(" JSON_PARAM_1 ", 'null'))"

static Bytes
read_parameters(const char *operand)
{
	Bytes json = strcmp(operand, "-") == 0 ? bytes_read(NULL) : bytes_of(operand);

	if (unicode_decode(&json) == DECODING_FAILED)
	{
		say("the parameters begin as UTF-16 or UTF-32, but are not valid in it");
		exit(EXIT_REFUSED);
	}
	if (unicode_valid_length(json) < json.length)
	{
		say("byte %d of the parameters is not UTF-8; save the JSON as UTF-8 or UTF-16",
			unicode_valid_length(json) + 1);
		exit(EXIT_REFUSED);
	}
	return json;
}

/* An unknown or ambiguous name is left for the extension to refuse. */
static bool
writes(Bytes statement)
{
	const char *kind = database_value("SELECT kind FROM pgbatis.statements "
									  "WHERE $1::text IN (id, substring(id FROM '[^.]*$')) LIMIT 1",
									  PARAMS(statement));

	return kind != NULL && strcmp(kind, "select") != 0;
}

int
command_run(const Arguments *arguments)
{
	const Vector *operands = &arguments->operands;
	Bytes statement;
	Bytes json;
	PGresult *result;

	if (operands->count < 1 || operands->count > 2)
		die("run takes a statement and its parameters as one JSON value; try --help");
	statement = bytes_of(operands->items[0]);
	json = read_parameters(operands->count == 2 ? operands->items[1] : "null");

	database_open(&arguments->connection);
	result = database_query(writes(statement)
								? "SELECT jsonb_pretty(pg_catalog.to_jsonb(outcome)) "
								  "FROM pgbatis.execute" CALL_ARGUMENTS " AS outcome"
								: "SELECT jsonb_pretty(pgbatis.select_list" CALL_ARGUMENTS ")",
							PARAMS(json, statement));
	puts(PQgetvalue(result, 0, 0));
	PQclear(result);
	return EXIT_SUCCESS;
}
