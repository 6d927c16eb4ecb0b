/*
 * escape_hint.h
 *	  Advice for XML that does not parse because SQL or an expression has a bare < or &.
 */
#ifndef PGBATIS_ESCAPE_HINT_H
#define PGBATIS_ESCAPE_HINT_H

/* NULL unless there is such a character on "line", counted from 1, or before it. */
extern const char *escape_hint(const char *source, int line);

#endif
