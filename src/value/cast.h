/*
 * cast.h
 *	  The casts from json and from arrays through which a type can take a list or an object.
 */
#ifndef PGBATIS_CAST_H
#define PGBATIS_CAST_H

#include "value/value.h"

typedef struct Cast
{
	Oid source;
	Oid function; /* InvalidOid if the two types are stored alike */
} Cast;

/* Returns false if "type" has no cast from a type that can hold the value. */
extern bool cast_find(const Value *value, Oid type, Cast *cast);

/* The user must have the right to call its function.  A null result is an error. */
extern Datum cast_apply(const Cast *cast, Datum source, int32 typmod);

#endif
