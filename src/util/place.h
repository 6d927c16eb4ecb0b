/*
 * place.h
 *	  Where in a mapper something is, and errors that say so.
 */
#ifndef PGBATIS_PLACE_H
#define PGBATIS_PLACE_H

typedef struct Place
{
	const char *mapper; /* NULL while the file has no name yet */
	int line;
} Place;

/* Adds a context line to errors.  Code that works through a mapper keeps both fields current. */
typedef struct Whereabouts
{
	ErrorContextCallback callback;
	const Place *place;	   /* or NULL for no line */
	const char *statement; /* or NULL */
} Whereabouts;

extern void whereabouts_push(Whereabouts *where);
extern void whereabouts_pop(Whereabouts *where);

/* How many are pushed, which is how deep calls have re-entered us. */
extern int whereabouts_depth(void);

/*
 * An error that is found while compiling and raised only if a call reaches it, so that one broken
 * branch does not take a whole file with it.  "code" is what check_mappers reports.
 */
typedef struct Fault
{
	Place place;
	int sqlstate;
	const char *code;
	const char *message;
	const char *hint; /* or NULL */
} Fault;

extern Fault *fault_make(Place place, int sqlstate, const char *code, const char *hint,
						 const char *format, ...) pg_attribute_printf(5, 6);

/* With a NULL "where", the error keeps the place that is current. */
extern void fault_raise(const Fault *fault, Whereabouts *where) __attribute__((noreturn));

/* For use in PG_CATCH: raises the caught error again, with "subject" before its message. */
extern void error_prefix(MemoryContext memory, const char *subject) __attribute__((noreturn));

/* The same with a formatted subject, which only an error about a value (class 22 or 23) gets. */
extern void error_blame(MemoryContext memory, const char *format, ...) pg_attribute_printf(2, 3)
	__attribute__((noreturn));

#endif
