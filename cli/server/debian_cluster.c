/*
 * debian_cluster.c
 *	  Chooses the server that psql would choose on Debian and Ubuntu.
 *
 * There psql is pg_wrapper, which goes by PGCLUSTER, ~/.postgresqlrc and the installed clusters
 * before libpq applies its defaults.  We ask the library of that wrapper.
 */
#include "postgres_fe.h"

#include "common/string.h"

#include "server/debian_cluster.h"
#include "util/message.h"
#include "util/path.h"
#include "util/text.h"

/* Prints a line for each of the variables, or nothing. */
static const char *const variables[] = {"PGHOST", "PGPORT", "PGDATABASE"};
static const char script[] =
	"perl -MPgCommon -le '"
	"($version, $name, $database) = $ENV{PGCLUSTER} ? split(q(/), $ENV{PGCLUSTER}, 2)"
	"                                               : user_cluster_map();"
	"exit !!$ENV{PGCLUSTER} unless $name;"
	"unless (($host, $port) = $name =~ /^(.+):([0-9]*)$/) {"
	"  exit 1 unless cluster_exists($version, $name);"
	"  $host = get_cluster_socketdir($version, $name);"
	"  $port = get_cluster_port($version, $name);"
	"}"
	"print for $host, $port, $database'";

static bool
psql_is_wrapper(void)
{
	const char *path = getenv("PATH");
	Vector folders = text_split(path ? path : "", ":");
	const char *folder;

	foreach(folder, &folders)
	{
		const char *psql = realpath(path_join(folder, "psql"), NULL);

		if (psql != NULL)
			return text_ends_with(psql, "/pg_wrapper");
	}
	return false;
}

void
debian_cluster_choose(bool port_given)
{
	bool by_port = (port_given || getenv("PGPORT") != NULL) && getenv("PGCLUSTER") == NULL;
	FILE *answer;
	char *line;

	if (getenv("PGHOST") != NULL || by_port || !psql_is_wrapper())
		return;
	if ((answer = popen(script, "r")) == NULL)
		die("cannot run perl: %m");
	for (int i = 0; i < lengthof(variables) && (line = pg_get_line(answer, NULL)) != NULL; i++)
		if (pg_strip_crlf(line) > 0)
			setenv(variables[i], line, false);
	if (pclose(answer) != 0)
		die("cannot find the cluster that PGCLUSTER or ~/.postgresqlrc names; use -h and -p");
}
