#ifndef PGBATIS_CLI_MESSAGE_H
#define PGBATIS_CLI_MESSAGE_H

/* The exit statuses besides EXIT_SUCCESS. */
#define EXIT_REFUSED 1 /* an error in a mapper or a statement */
#define EXIT_TROUBLE 2 /* anything else */

/* All of these write a control character as \xNN, except for a tab. */

/* Prints a line to standard output. */
extern void print_line(const char *format, ...) pg_attribute_printf(1, 2);

/* Prints "pgbatis: ", the message and a line break to standard error. */
extern void say(const char *format, ...) pg_attribute_printf(1, 2);

/* Prints a message of the server or of libpq, which has its own prefix and line breaks. */
extern void say_verbatim(const char *message);

/* As say(), and exits with EXIT_TROUBLE. */
extern _Noreturn void die(const char *format, ...) pg_attribute_printf(1, 2);

/* On a terminal, shows a line that the next one or a message replaces.  "total" may be 0. */
extern void progress_show(const char *activity, int done, int total);
extern void progress_clear(void);

#endif
