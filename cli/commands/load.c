/*
 * load.c
 *	  pgbatis load: stores a project's files in one transaction.
 */
#include "postgres_fe.h"

#include "commands/commands.h"
#include "deploy/deploy.h"
#include "server/database.h"
#include "util/message.h"
#include "util/text.h"

static void
print_summary(const Plan *plan, const Outcome *outcome)
{
	const Sources *sources = &plan->sources;
	const char *line;

	foreach(line, &outcome->lines)
		print_line("%s", line);
	printf("Loaded %s%s%s%s", text_count(outcome->mappers, "mapper"),
		   sources->config ? " and the config" : "", sources->types ? ", with types" : "",
		   outcome->has_options ? ", with options" : "");
	if (sources->other_xml_files > 0)
		printf("; skipped %s", text_count(sources->other_xml_files, "other XML file"));
	puts(".");
}

int
command_load(const Arguments *arguments)
{
	const Request *request = &arguments->request;
	Plan plan;
	Outcome outcome;

	if (arguments->operands.count == 0 && request->config == NULL &&
		request->assignments.count == 0)
		die("load needs a file or a folder; try --help");
	plan = plan_make(request, &arguments->operands);
	database_open(&arguments->connection);
	outcome = deploy_begin(&plan);
	if (request->check && !deploy_check(&plan, &outcome))
	{
		database_rollback();
		say("rolled back; the database is as it was");
		return EXIT_REFUSED;
	}
	progress_show("Committing", 0, 0);
	database_commit();
	progress_clear();
	print_summary(&plan, &outcome);
	return EXIT_SUCCESS;
}
