/*
 * message.c
 *	  What the command writes for people: lines of results, messages, and a line of progress.
 */
#include "postgres_fe.h"

#include <unistd.h>

#include "lib/stringinfo.h"

#include "util/message.h"

#define ERASE_LINE "\r\033[K"

static bool progress_is_shown;

void
progress_show(const char *activity, int done, int total)
{
	const char *terminal = getenv("TERM");

	if (!isatty(STDERR_FILENO) || (terminal != NULL && strcmp(terminal, "dumb") == 0))
		return;
	fflush(stdout);
	if (total > 0)
		fprintf(stderr, ERASE_LINE "%s: %d of %d", activity, done, total);
	else
		fprintf(stderr, ERASE_LINE "%s...", activity);
	progress_is_shown = true;
}

void
progress_clear(void)
{
	if (progress_is_shown)
		fputs(ERASE_LINE, stderr);
	progress_is_shown = false;
}

/* The length of the control character at this place, or 0.  Those of C1 take two bytes in UTF-8. */
static int
control_length(const unsigned char *at)
{
	if (at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0)
		return 2;
	return *at < ' ' || *at == 0x7F;
}

/* Messages quote names and files, which must neither steer a terminal nor pass for a line. */
static void
write_escaped(FILE *stream, const char *prefix, const char *text, const char *allowed,
			  const char *suffix)
{
	StringInfoData escaped;

	initStringInfo(&escaped);
	for (const unsigned char *at = (const unsigned char *) text; *at != '\0';)
	{
		int length = strchr(allowed, *at) ? 0 : control_length(at);

		if (length == 0)
			appendStringInfoChar(&escaped, (char) *at++);
		for (; length > 0; length--)
			appendStringInfo(&escaped, "\\x%02X", *at++);
	}
	progress_clear();
	if (stream != stdout)
		fflush(stdout);
	fprintf(stream, "%s%s%s", prefix, escaped.data, suffix);
	pg_free(escaped.data);
}

void
say_verbatim(const char *message)
{
	write_escaped(stderr, "", message, "\t\n", "");
}

static void write_line(FILE *stream, const char *prefix, const char *format, va_list arguments)
	pg_attribute_printf(3, 0);

static void
write_line(FILE *stream, const char *prefix, const char *format, va_list arguments)
{
	int error = errno;
	va_list copy;
	size_t size;
	char *line;

	va_copy(copy, arguments);
	size = vsnprintf(NULL, 0, format, copy) + 1;
	va_end(copy);
	line = pg_malloc(size);
	errno = error; /* for %m */
	vsnprintf(line, size, format, arguments);
	write_escaped(stream, prefix, line, "\t", "\n");
	pg_free(line);
}

void
print_line(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	write_line(stdout, "", format, arguments);
	va_end(arguments);
}

void
say(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	write_line(stderr, "pgbatis: ", format, arguments);
	va_end(arguments);
}

void
die(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	write_line(stderr, "pgbatis: ", format, arguments);
	va_end(arguments);
	exit(EXIT_TROUBLE);
}
