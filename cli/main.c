/*
 * main.c
 *	  The pgbatis command, a client that loads, checks, describes and runs mappers.
 *
 * Includes point down this list:
 *
 *	commands/	the command line, and what each subcommand does
 *	deploy/		stores a project in the database, and checks it
 *	schema/		merges the statements' JSON Schemas into one
 *	spring/		reads the MyBatis settings in Spring Boot's files
 *	project/	finds and names the files
 *	server/		the connection
 *	util/
 *
 * The command is short-lived.  It frees what may be large, and leaves the rest to its exit.
 */
#include "postgres_fe.h"

#include <fcntl.h>
#include <unistd.h>

#include "commands/commands.h"
#include "util/message.h"

static const struct
{
	const char *name;
	int (*run)(const Arguments *arguments);
	bool takes_files;
} commands[] = {
	{"load", command_load, true},
	{"check", command_check, true},
	{"run", command_run, false},
	{"schema", command_schema, false},
};

static int
dispatch(const Arguments *arguments)
{
	for (int i = 0; i < lengthof(commands); i++)
	{
		if (strcmp(arguments->command, commands[i].name) != 0)
			continue;
		if (arguments->load_option != NULL && !commands[i].takes_files)
			die("options such as %s belong to load", arguments->load_option);
		return commands[i].run(arguments);
	}
	die("unknown command \"%s\"; try --help", arguments->command);
}

/*
 * The connection would get the number of a standard stream that is closed, and what we print would
 * go to the server.  The stand-in is opened the wrong way round, so that using it still fails.
 */
static void
occupy_closed_streams(void)
{
	for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
		if (fcntl(stream, F_GETFD) < 0 &&
			open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) != stream)
			die("cannot open /dev/null: %m");
}

int
main(int argc, char **argv)
{
	Arguments arguments = arguments_parse(argc, argv);
	int status;

	occupy_closed_streams();
	if (arguments.command == NULL || *arguments.command == '\0')
	{
		arguments_print_help(stderr);
		return EXIT_TROUBLE;
	}
	status = dispatch(&arguments);
	if (fflush(stdout) != 0 || ferror(stdout))
		die("cannot write to standard output: %m");
	return status;
}
