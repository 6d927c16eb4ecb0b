/*
 * options.c
 *	  Stores the options of a load.  --set wins over pgbatis-options.json, and that over Spring.
 *
 * The database does not know where an option came from.  So one whose key has left a file stays,
 * and we say that it does.
 */
#include "postgres_fe.h"

#include "deploy/options.h"
#include "project/xml_scan.h"
#include "server/database.h"
#include "util/message.h"
#include "util/text.h"

/* The variables that say how ${} is read. */
#define PARSER_VARIABLE_PREFIX "org.apache.ibatis.parsing."

static PGresult *
try_set_option(const char *name, const char *value)
{
	return database_try("SELECT pgbatis.set_option($1::text, $2::text)",
						PARAMS(bytes_of(name), bytes_of(value)));
}

static void
note_option(Outcome *outcome, const char *name, const char *value, const char *origin)
{
	/* The value of a variable stays out of the logs of deployments. */
	if (value == NULL)
		vector_add(&outcome->lines, psprintf("unset   %s", name));
	else if (text_after(name, OPTION_PROPERTY_PREFIX))
		vector_add(&outcome->lines, psprintf("option  %s (%s)", name, origin));
	else
		vector_add(&outcome->lines, psprintf("option  %s=%s (%s)", name, value, origin));
	outcome->has_options = true;
}

static void
store_assignment(const Assignment *assignment, Outcome *outcome)
{
	const char *origin = assignment->value ? "--set" : "--unset";
	PGresult *result = try_set_option(assignment->name, assignment->value);

	if (database_failed(result))
		database_fail(result, psprintf("that option comes from %s", origin));
	PQclear(result);
	note_option(outcome, assignment->name, assignment->value, origin);
}

static void
store_exported(const SourceFile *file, Map *settled, Outcome *outcome)
{
	PGresult *names;

	database_on_error(psprintf("the error is in \"%s\"", file->path));
	database_execute("SELECT pgbatis.set_options(" JSON_PARAM_1 ")", PARAMS(file->content));
	database_on_error(NULL);
	names = database_query("SELECT jsonb_object_keys(" JSON_PARAM_1 ")", PARAMS(file->content));
	for (int row = 0; row < PQntuples(names); row++)
		map_put(settled, pg_strdup(PQgetvalue(names, row, 0)), file);
	PQclear(names);
	vector_add(&outcome->lines, psprintf("options %s", file->name));
	outcome->has_options = true;
}

/* A secret can have any name, so we store only the variables that are needed. */
static bool
is_unused_variable(const Sources *sources, const char *option)
{
	const char *name = text_after(option, OPTION_PROPERTY_PREFIX);
	const SourceFile *mapper;

	if (name == NULL || text_after(name, PARSER_VARIABLE_PREFIX))
		return false;
	foreach(mapper, &sources->mappers)
		if (xml_scan_uses_variable(mapper->content, name))
			return false;
	return sources->config == NULL || !xml_scan_uses_variable(sources->config->content, name);
}

/* As an option, the default of MyBatis-Plus would win over the config. */
static bool
is_overruled_default(const Sources *sources, const SpringOption *option)
{
	return option->source == NULL && sources->config != NULL &&
		   xml_scan_has_setting(sources->config->content, option->name);
}

/* Why options cannot be set, or NULL.  A file that merely lies in the folder must not end a load.
 */
static const char *
obstacle_to_options(void)
{
	if (!database_has_function("set_option"))
		return "this version of the extension has no options; run ALTER EXTENSION pgbatis UPDATE";
	if (!database_value(
			"SELECT 1 FROM (VALUES ('text'), ('xml'), ('bytea')) AS source (type) WHERE "
			"has_function_privilege('pgbatis.load_config(' || type || ')', 'EXECUTE')",
			NO_PARAMS))
		return "this role lacks the right to execute pgbatis.load_config";
	return NULL;
}

/* Nor must a value that the database cannot hold: a data exception, or one beyond a limit. */
static void
offer_option(const SpringOption *option, const char *origin, Outcome *outcome)
{
	PGresult *result;

	database_execute("SAVEPOINT option", NO_PARAMS);
	result = try_set_option(option->name, option->value);
	if (!database_failed(result))
		note_option(outcome, option->name, option->value, origin);
	else if (database_failed_with(result, "22") || database_failed_with(result, "54"))
	{
		say("%s (%s) is not applied: %s", option->name, origin,
			PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY));
		outcome->errors++;
		database_execute("ROLLBACK TO option", NO_PARAMS);
	}
	else
		database_fail(result, psprintf("that option comes from %s", origin));
	PQclear(result);
	database_execute("RELEASE option", NO_PARAMS);
}

static void
store_spring_option(const SpringOption *option, const char *obstacle, Outcome *outcome)
{
	const char *origin =
		option->source ? property_place(option->source) : "the default of MyBatis-Plus";

	if (option->value == NULL)
		say("%s; it is not applied, and --set %s=VALUE decides it", option->why_not, option->name);
	else if (obstacle != NULL)
		say("%s (%s) is not applied, since %s", option->name, origin, obstacle);
	else
		offer_option(option, origin, outcome);
	outcome->errors += option->invalid;
}

static void
report_leftovers(const Map *settled)
{
	PGresult *names = database_query(
		"SELECT name FROM pgbatis.options WHERE statements = '*' ORDER BY name", NO_PARAMS);

	for (int row = 0; row < PQntuples(names); row++)
	{
		const char *name = PQgetvalue(names, row, 0);

		if (starter_gives(name) && map_get(settled, name) == NULL)
			say("the option %s stays as it is, though these files do not set it; --unset %s "
				"removes it",
				name, name);
	}
	PQclear(names);
}

static void
store_spring(const Plan *plan, Map *settled, Outcome *outcome)
{
	const char *obstacle = obstacle_to_options();
	Vector unused = {0};
	const SpringOption *option;

	foreach(option, &plan->spring.options)
	{
		if (map_get(settled, option->name) != NULL || is_overruled_default(&plan->sources, option))
			continue;
		if (is_unused_variable(&plan->sources, option->name))
			vector_add(&unused, option->name);
		else
			store_spring_option(option, obstacle, outcome);
		if (option->value != NULL)
			map_put(settled, option->name, option);
	}
	if (unused.count > 0)
		say("not applied, since none of these files uses them: %s", vector_join(&unused, ", "));
	if (obstacle == NULL)
		report_leftovers(settled);
}

void
options_store(const Plan *plan, Outcome *outcome)
{
	Map settled = {0}; /* the options that this load has decided */
	const Assignment *assignment;

	if (plan->sources.options != NULL)
		store_exported(plan->sources.options, &settled, outcome);
	foreach(assignment, &plan->request->assignments)
	{
		store_assignment(assignment, outcome);
		map_put(&settled, assignment->name, assignment);
	}
	if (plan->spring.found)
		store_spring(plan, &settled, outcome);
}
