/*
 * draft.h
 *	  SQL whose placeholders and callers' text are still holes.  Private to this module.
 *
 * What a hole may become depends on whether it is inside quotes, which is known only when all
 * <trim>s have had their way.  So running a script gives a Draft, and assembling it gives SQL.
 */
#ifndef PGBATIS_DRAFT_H
#define PGBATIS_DRAFT_H

#include "lib/stringinfo.h"

#include "render/render.h"

typedef struct Hole
{
	const Placeholder *placeholder; /* or NULL for a caller's text */
	Value *value;					/* the <foreach> item that the path starts from, or NULL */
	const char *text;
	int length;
	bool ends_text; /* the ${} is the last thing in its text node or attribute */
	const Place *place;
} Hole;

/*
 * In the text a hole is its number between two NULs, seven bits to a byte with the top bit set.
 * Nothing that is trimmed or matched by an override looks like that.
 */
#define HOLE_DIGITS 4
#define HOLE_SIZE (HOLE_DIGITS + 2)

typedef struct Draft
{
	StringInfoData text;
	Hole *holes;
	int nholes;
	int capacity;
	bool has_placeholders;
	List *empty_loops; /* as in SqlCommand */
} Draft;

static inline void
hole_write(char *out, int number)
{
	out[0] = out[HOLE_SIZE - 1] = '\0';
	for (int i = 0; i < HOLE_DIGITS; i++)
		out[1 + i] = (char) (0x80 | (number >> (7 * i)));
}

static inline const Hole *
hole_read(const Draft *draft, const char *at)
{
	int number = 0;

	for (int i = 0; i < HOLE_DIGITS; i++)
		number |= (at[1 + i] & 0x7F) << (7 * i);
	return &draft->holes[number];
}

/*
 * Each Argument's value is its Hole's.  With "split", the result is as render_statement describes;
 * without, it is one command.
 */
extern Rendering draft_assemble(const Draft *draft, const Statement *statement, bool split,
								Whereabouts *where);

#endif
