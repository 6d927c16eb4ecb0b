/*
 * big_numbers.h
 *	  Writes the bigints and numerics inside arrays and rows as strings, for bigNumbers = string.
 */
#ifndef PGBATIS_BIG_NUMBERS_H
#define PGBATIS_BIG_NUMBERS_H

#include "emit/scalar.h"

/* Like fallback_convert, for any type.  What is inside a json or jsonb value stays as it is. */
extern Datum big_numbers_convert(Fallback *fallback, Oid function, Datum datum, Oid type);

#endif
