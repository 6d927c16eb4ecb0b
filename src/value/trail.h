/*
 * trail.h
 *	  Says where in a parameter a walk has got to, for an error's message.
 */
#ifndef PGBATIS_TRAIL_H
#define PGBATIS_TRAIL_H

#include "value/value.h"

/* The way from the parameter to a value, backwards; NULL for the parameter itself. */
typedef struct Trail
{
	const struct Trail *outer;
	Value *key; /* or NULL for an item of a list */
	int index;
} Trail;

/* As in lines[2].sku, in the current memory context.  The trail must not be NULL. */
extern char *trail_text(const Trail *trail);

#endif
