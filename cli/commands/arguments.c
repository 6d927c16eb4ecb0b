/*
 * arguments.c
 *	  Reads the command line.
 *
 * getopt_long() would take the JSON -1 for an option, and an abbreviation for a name.
 */
#include "postgres_fe.h"

#include <ctype.h>

#include "commands/arguments.h"
#include "util/message.h"
#include "util/path.h"
#include "util/text.h"

static const char help[] =
	"pgbatis loads, checks and runs MyBatis mappers in a PostgreSQL database.\n"
	"\n"
	"Usage:\n"
	"  pgbatis load PATH...          load the mappers and settings there, in one transaction\n"
	"  pgbatis check PATH...         check them against the schema, and commit nothing\n"
	"  pgbatis check [NAMESPACE]     check the mappers that are in the database\n"
	"  pgbatis run STATEMENT [JSON]  run a statement and print its result; JSON \"-\" is standard "
	"input\n"
	"  pgbatis schema [NAMESPACE]    print a JSON Schema of the parameters and results\n"
	"\n"
	"Options of load and of check PATH...:\n"
	"      --check              commit only if the mappers have no error\n"
	"      --api=SCHEMA         bring the SQL functions in this schema up to date\n"
	"      --results=KIND       what they return: jsonb (default) or composite\n"
	"      --prune              drop every other mapper\n"
	"      --include=GLOB       take only the mappers that match\n"
	"      --exclude=GLOB       leave out the files and folders that match\n"
	"      --config=FILE        take this mybatis-config.xml, and no other\n"
	"      --profile=NAME       read Spring Boot's files with this profile active\n"
	"      --set=NAME=VALUE     set an option, such as mapUnderscoreToCamelCase=true\n"
	"      --unset=NAME         remove an option\n"
	"      --raw-substitution   let ${} put any text of a parameter into the SQL\n"
	"\n"
	"Other options:\n"
	"      --root=FOLDER        name files relative to this folder (default: their project's)\n"
	"  -V, --version            print the version\n"
	"  -?, --help               print this help\n"
	"\n"
	"Connection options, as for psql, whose environment variables also apply:\n"
	"  -d, --dbname=DBNAME      database name or connection string\n"
	"  -h, --host=HOSTNAME      server host or socket folder\n"
	"  -p, --port=PORT          server port\n"
	"  -U, --username=USERNAME  user name\n"
	"  -w, --no-password        never ask for a password\n"
	"  -W, --password           always ask for a password\n"
	"\n"
	"Exit status: 0 for success, 1 for an error in a mapper or statement, 2 for any other "
	"trouble.\n";

typedef struct Parser
{
	char **next; /* the words that are left, up to a NULL */
	const char *word;
	const char *value;
} Parser;

void
arguments_print_help(FILE *stream)
{
	fputs(help, stream);
}

static bool
is_flag(const Parser *parser, const char *name, const char *letter)
{
	return strcmp(parser->word, name) == 0 || (letter && strcmp(parser->word, letter) == 0);
}

/* Is the word this option?  Then its value is the rest of the word, or the next one. */
static bool
is_option(Parser *parser, const char *name, const char *letter)
{
	const char *rest = text_after(parser->word, name);

	if (is_flag(parser, name, letter))
	{
		if (*parser->next == NULL)
			die("option %s needs a value", parser->word);
		parser->value = *parser->next++;
	}
	else if (rest != NULL && *rest == '=')
		parser->value = rest + 1;
	else
		parser->value = letter ? text_after(parser->word, letter) : NULL;
	return parser->value != NULL;
}

/* An empty value is more likely an unset shell variable than a wish. */
static bool
is_filled_option(Parser *parser, const char *name)
{
	if (!is_option(parser, name, NULL))
		return false;
	if (*parser->value == '\0')
		die("option %s needs a value", name);
	return true;
}

static void
set_once(const char **field, const char *name, const char *value)
{
	if (*field != NULL && strcmp(*field, value) != 0)
		die("option %s is given twice", name);
	*field = value;
}

static void
add_assignment(Request *request, const char *name, const char *value)
{
	Assignment *assignment = pg_malloc(sizeof(Assignment));

	*assignment = (Assignment){name, value};
	vector_add(&request->assignments, assignment);
}

static bool
read_load_option(Parser *parser, Request *request)
{
	if (is_flag(parser, "--prune", NULL))
		request->prune = true;
	else if (is_flag(parser, "--raw-substitution", NULL))
		request->raw_substitution = true;
	else if (is_flag(parser, "--check", NULL))
		request->check = true;
	else if (is_filled_option(parser, "--api"))
		set_once(&request->api, "--api", parser->value);
	else if (is_filled_option(parser, "--results"))
		set_once(&request->results, "--results", parser->value);
	else if (is_filled_option(parser, "--config"))
		set_once(&request->config, "--config", parser->value);
	else if (is_filled_option(parser, "--include"))
		vector_add(&request->includes, parser->value);
	else if (is_filled_option(parser, "--exclude"))
		vector_add(&request->excludes, parser->value);
	else if (is_filled_option(parser, "--profile"))
		text_add_list(&request->profiles, parser->value);
	else if (is_filled_option(parser, "--unset"))
		add_assignment(request, parser->value, NULL);
	else if (is_filled_option(parser, "--set"))
	{
		const char *equals = strchr(parser->value, '=');

		if (equals == NULL || equals == parser->value)
			die("option --set needs NAME=VALUE");
		add_assignment(request, pnstrdup(parser->value, equals - parser->value), equals + 1);
	}
	else
		return false;
	return true;
}

static bool
read_connection_option(Parser *parser, ConnectionOptions *options)
{
	if (is_option(parser, "--dbname", "-d"))
		options->dbname = parser->value;
	else if (is_option(parser, "--host", "-h"))
		options->host = parser->value;
	else if (is_option(parser, "--port", "-p"))
		options->port = parser->value;
	else if (is_option(parser, "--username", "-U"))
		options->username = parser->value;
	else if (is_flag(parser, "--no-password", "-w"))
		options->prompt = PROMPT_NEVER;
	else if (is_flag(parser, "--password", "-W"))
		options->prompt = PROMPT_ALWAYS;
	else
		return false;
	return true;
}

static void
read_option(Parser *parser, Arguments *arguments)
{
	if (is_flag(parser, "--version", "-V"))
	{
		puts("pgbatis " PGBATIS_VERSION);
		exit(EXIT_SUCCESS);
	}
	if (is_flag(parser, "--help", "-?"))
	{
		arguments_print_help(stdout);
		exit(EXIT_SUCCESS);
	}
	if (is_option(parser, "--root", NULL))
		arguments->request.root = *parser->value ? parser->value : NULL;
	else if (read_load_option(parser, &arguments->request))
		arguments->load_option = pnstrdup(parser->word, strcspn(parser->word, "="));
	else if (!read_connection_option(parser, &arguments->connection))
		die("unknown option %s; try --help", parser->word);
}

static void
finish_request(Request *request)
{
	if (request->results != NULL && request->api == NULL)
		die("option --results needs --api");
	if (request->results != NULL && strcmp(request->results, "jsonb") != 0 &&
		strcmp(request->results, "composite") != 0)
		die("option --results is jsonb or composite");
	if (request->root != NULL &&
		(!path_is_folder(request->root) || (request->root = realpath(request->root, NULL)) == NULL))
		die("--root needs a folder");
}

Arguments
arguments_parse(int argc, char **argv)
{
	Parser parser = {argv + Min(argc, 1)};
	Arguments arguments = {0};
	bool options_ended = false;

	while ((parser.word = *parser.next++) != NULL)
	{
		const char *word = parser.word;

		if (!options_ended && strcmp(word, "--") == 0)
			options_ended = true;
		else if (!options_ended && word[0] == '-' && word[1] && !isdigit((unsigned char) word[1]))
			read_option(&parser, &arguments);
		else if (arguments.command == NULL)
			arguments.command = word;
		else
			vector_add(&arguments.operands, word);
	}
	finish_request(&arguments.request);
	return arguments;
}
