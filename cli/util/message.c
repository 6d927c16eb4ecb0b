/*
 * message.c
 *	  What the command writes to standard error: messages, and a line of progress.
 */
#include "postgres_fe.h"

#include <unistd.h>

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

void
say_verbatim(const char *message)
{
	progress_clear();
	fflush(stdout);
	fputs(message, stderr);
}

static void print_message(const char *format, va_list arguments) pg_attribute_printf(1, 0);

static void
print_message(const char *format, va_list arguments)
{
	int error = errno;

	say_verbatim("pgbatis: ");
	errno = error; /* for %m */
	vfprintf(stderr, format, arguments);
	fputc('\n', stderr);
}

void
say(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_message(format, arguments);
	va_end(arguments);
}

void
die(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_message(format, arguments);
	va_end(arguments);
	exit(EXIT_TROUBLE);
}
