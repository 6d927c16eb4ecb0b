/*
 * marked_sql.h
 *	  SQL that has a marker for each #{} and each text from a caller.  Private to render/.
 *
 * What a marker may become depends on whether it is inside quotes, which is known only when every
 * <trim> has cut what it cuts.  So dynamic_sql.c writes marked SQL, and sql_builder.c finishes it.
 */
#ifndef PGBATIS_MARKED_SQL_H
#define PGBATIS_MARKED_SQL_H

#include "lib/stringinfo.h"

#include "render/sql_command.h"

typedef struct Marker
{
	const Placeholder *placeholder; /* or NULL for a caller's text */

	/* If scope_reads_at_once, its value; else the <foreach> item that its path starts from, or
	 * NULL. */
	Value *value;

	const char *text;
	int length;
	bool before_parenthesis; /* in its own text node or attribute, after the rest of a name */
	const Place *place;
} Marker;

/*
 * In the text a marker is its number between two NULs, seven bits to a byte with the top bit set.
 * Nothing that is trimmed or matched by an override looks like that.
 */
#define MARKER_DIGITS 4
#define MARKER_SIZE (MARKER_DIGITS + 2)

typedef struct MarkedSql
{
	StringInfoData text;
	Marker *markers;
	int nmarkers;
	int capacity;
	bool has_placeholders;
	bool has_callers_text; /* that is not empty */
	bool is_intercepted;   /* it has been through the builder once, and then through interceptors */
	List *empty_loops;	   /* as in SqlCommand */
} MarkedSql;

#define INITIAL_MARKERS 16

static inline void
marked_sql_init(MarkedSql *marked)
{
	*marked = (MarkedSql){.capacity = INITIAL_MARKERS};
	marked->markers = palloc(marked->capacity * sizeof(Marker));
	initStringInfo(&marked->text);
}

extern void marked_sql_grow(MarkedSql *marked, MemoryContext charged);

/* Writes the MARKER_SIZE bytes that stand for it to "out".  "charged" is as in RenderContext. */
static inline void
marked_sql_add(MarkedSql *marked, Marker marker, char *out, MemoryContext charged)
{
	int number = marked->nmarkers;

	if (number == marked->capacity)
		marked_sql_grow(marked, charged);
	marked->markers[marked->nmarkers++] = marker;
	out[0] = out[MARKER_SIZE - 1] = '\0';
	for (int i = 0; i < MARKER_DIGITS; i++)
		out[1 + i] = (char) (0x80 | (number >> (7 * i)));
}

static inline const Marker *
marker_read(const MarkedSql *marked, const char *at)
{
	int number = 0;

	for (int i = 0; i < MARKER_DIGITS; i++)
		number |= (at[1 + i] & 0x7F) << (7 * i);
	return &marked->markers[number];
}

#endif
