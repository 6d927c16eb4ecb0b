/*
 * check.c
 *	  pgbatis check: checks the mappers in the database, or files in a load that is rolled back.
 */
#include "postgres_fe.h"

#include "commands/commands.h"
#include "deploy/deploy.h"
#include "deploy/findings.h"
#include "server/database.h"
#include "util/message.h"
#include "util/path.h"
#include "util/text.h"

static bool
check_files(const Arguments *arguments)
{
	Request request = arguments->request;
	Plan plan;
	Outcome outcome;
	bool passed;

	request.check = true;
	plan = plan_make(&request, &arguments->operands);
	database_open(&arguments->connection);
	outcome = deploy_begin(&plan);
	passed = deploy_check(&plan, &outcome);
	database_rollback();
	return passed;
}

static bool
check_namespace(const Arguments *arguments, const char *namespace)
{
	Sources no_files = {.root = arguments->request.root};

	database_open(&arguments->connection);
	if (namespace != NULL && text_matches(namespace, "/|\\.xml$") && !path_exists(namespace))
		database_on_error(psprintf("\"%s\" is neither a file nor a folder", namespace));
	return findings_print(namespace, &no_files, &(Outcome){0});
}

/* A folder is often called like its namespace, and the namespace wins. */
static bool
means_namespace(const Arguments *arguments, const char *word)
{
	if (!path_exists(word))
		return true;
	database_open(&arguments->connection);
	if (!database_can_store(word) ||
		!database_value("SELECT 1 FROM pgbatis.mapper_files WHERE namespace = $1::text",
						PARAMS(bytes_of(word))))
		return false;
	say("checking the namespace \"%s\" in the database; for the files, write ./%s", word, word);
	return true;
}

int
command_check(const Arguments *arguments)
{
	const Vector *operands = &arguments->operands;
	const char *word = operands->count > 0 ? operands->items[0] : "";
	bool passed;

	if (operands->count == 0 && arguments->load_option != NULL)
		die("options such as %s belong to load, and to check with a PATH", arguments->load_option);
	if (operands->count <= 1 && arguments->load_option == NULL && means_namespace(arguments, word))
		passed = check_namespace(arguments, *word ? word : NULL);
	else
		passed = check_files(arguments);
	return passed ? EXIT_SUCCESS : EXIT_REFUSED;
}
