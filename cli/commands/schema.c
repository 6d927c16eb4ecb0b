/*
 * schema.c
 *	  pgbatis schema: prints one JSON Schema for the parameters and results of the statements.
 */
#include "postgres_fe.h"

#include "commands/commands.h"
#include "schema/catalog.h"
#include "server/database.h"
#include "util/message.h"

/* Each id as it is, and as a JSON string. */
static PGresult *
list_statements(const char *namespace)
{
	Bytes name = bytes_of(namespace);

	if (namespace != NULL &&
		!database_value("SELECT 1 FROM pgbatis.mapper_files WHERE namespace = $1::text",
						PARAMS(name)))
	{
		say("the database has no mapper with the namespace \"%s\"", namespace);
		exit(EXIT_REFUSED);
	}
	return database_query("SELECT DISTINCT id COLLATE \"C\", pg_catalog.to_jsonb(id) "
						  "FROM pgbatis.statements JOIN pgbatis.mapper_files ON name = mapper "
						  "WHERE $1::text IS NULL OR namespace = $1::text ORDER BY 1",
						  PARAMS(name));
}

/* NULL after it has printed an error.  One faulty statement does not cost the others their types.
 */
static Described *
describe(const char *id, const char *json_id)
{
	PGresult *result = database_try("SELECT pgbatis.describe($1::text)", PARAMS(bytes_of(id)));
	Described *statement = NULL;

	if (database_failed(result))
	{
		database_print_error(result);
		say("leaving out the statement \"%s\"", id);
	}
	else
	{
		statement = pg_malloc(sizeof(Described));
		*statement = (Described){json_parse(json_id)->text, json_parse(PQgetvalue(result, 0, 0))};
	}
	PQclear(result);
	return statement;
}

int
command_schema(const Arguments *arguments)
{
	const Vector *operands = &arguments->operands;
	int status = EXIT_SUCCESS;
	Vector statements = {0};
	StringInfoData text;
	PGresult *ids;

	if (operands->count > 1)
		die("schema takes one namespace at most; try --help");
	database_open(&arguments->connection);
	database_require_function("describe", "schema");

	ids = list_statements(operands->count > 0 ? operands->items[0] : NULL);
	for (int row = 0; row < PQntuples(ids); row++)
	{
		const Described *statement;

		progress_show("Describing statements", row + 1, PQntuples(ids));
		if ((statement = describe(PQgetvalue(ids, row, 0), PQgetvalue(ids, row, 1))) != NULL)
			vector_add(&statements, statement);
		else
			status = EXIT_REFUSED;
	}
	PQclear(ids);
	progress_clear();

	initStringInfo(&text);
	json_write(&text, catalog_schema(&statements), 0);
	puts(text.data);
	return status;
}
