/*
 * findings.c
 *	  Prints what check_mappers finds, in a form that editors can follow.
 */
#include "postgres_fe.h"

#include "deploy/findings.h"
#include "project/naming.h"
#include "server/database.h"
#include "util/message.h"
#include "util/path.h"
#include "util/text.h"

/* What check_mappers calls the config. */
#define CONFIG_NAME "mybatis-config.xml"

enum
{
	MAPPER,
	LINE,
	STATEMENT,
	SEVERITY,
	CODE,
	MESSAGE,
	HINT
};

/* The path of a mapper's file from the working folder, or its name if it is not there. */
static const char *
path_of(const Sources *sources, const char *name)
{
	const SourceFile *file = map_get(&sources->mapper_named, name);
	const char *path;

	if (file == NULL && strcmp(name, CONFIG_NAME) == 0)
		file = sources->config;
	path = file ? file->path : naming_find_file(name, sources->root);
	return path_shorten(path ? path : name);
}

static char *
on_one_line(char *text)
{
	for (char *at = text; (at = strchr(at, '\n')) != NULL;)
		*at = ' ';
	return text;
}

static void
print_finding(const Sources *sources, PGresult *findings, int row)
{
	const char *mapper = PQgetvalue(findings, row, MAPPER);
	const char *line = PQgetvalue(findings, row, LINE);
	const char *statement = PQgetvalue(findings, row, STATEMENT);
	const char *hint = on_one_line(PQgetvalue(findings, row, HINT));

	print_line("%s:%s%s %s: %s%s%s [%s]", path_of(sources, *mapper ? mapper : "config"), line,
			   *line ? ":" : "", PQgetvalue(findings, row, SEVERITY), statement,
			   *statement ? ": " : "", on_one_line(PQgetvalue(findings, row, MESSAGE)),
			   PQgetvalue(findings, row, CODE));
	if (*hint != '\0')
		print_line("  hint: %s", hint);
}

static bool
is_error(const PGresult *findings, int row)
{
	return strcmp(PQgetvalue(findings, row, SEVERITY), "error") == 0;
}

static bool
repeats_error(const char *warning, const PGresult *findings)
{
	for (int row = 0; row < PQntuples(findings); row++)
		if (is_error(findings, row) && strstr(warning, PQgetvalue(findings, row, MESSAGE)) != NULL)
			return true;
	return false;
}

bool
findings_print(const char *namespace, const Sources *sources, const Outcome *outcome)
{
	PGresult *findings;
	const char *warning;
	int errors = outcome->errors;
	int warnings = 0;

	progress_show("Checking", 0, 0);
	findings = database_query("SELECT mapper, line, statement, severity, code, message, hint "
							  "FROM pgbatis.check_mappers($1::text) "
							  "ORDER BY mapper COLLATE \"C\", line",
							  PARAMS(bytes_of(namespace)));
	progress_clear();
	foreach(warning, &outcome->api_warnings)
		if (!repeats_error(warning, findings))
			say_verbatim(warning);
	for (int row = 0; row < PQntuples(findings); row++)
	{
		print_finding(sources, findings, row);
		if (is_error(findings, row))
			errors++;
		else
			warnings++;
	}
	PQclear(findings);
	printf("%s, %s.\n", text_count(errors, "error"), text_count(warnings, "warning"));
	return errors == 0;
}
