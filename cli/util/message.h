#ifndef PGBATIS_CLI_MESSAGE_H
#define PGBATIS_CLI_MESSAGE_H

/* The exit statuses besides EXIT_SUCCESS. */
#define EXIT_REFUSED 1 /* an error in a mapper or a statement */
#define EXIT_TROUBLE 2 /* anything else */

/* Prints "pgbatis: ", the message and a line break. */
extern void say(const char *format, ...) pg_attribute_printf(1, 2);

/* Prints a message of the server, which has its own prefix and line break. */
extern void say_verbatim(const char *message);

/* As say(), and exits with EXIT_TROUBLE. */
extern _Noreturn void die(const char *format, ...) pg_attribute_printf(1, 2);

/* On a terminal, shows a line that the next one or a message replaces.  "total" may be 0. */
extern void progress_show(const char *activity, int done, int total);
extern void progress_clear(void);

#endif
