/*
 * big_numbers.h
 *	  Writes the bigints and numerics inside arrays and rows as strings, for bigNumbers = string.
 */
#ifndef PGBATIS_BIG_NUMBERS_H
#define PGBATIS_BIG_NUMBERS_H

#include "emit/scalar.h"

/* Like fallback_convert, for any type.  What is inside a json or jsonb value stays as it is. */
extern Datum big_numbers_convert(Fallback *fallback, Oid function, Datum datum, Oid type);

/* Does the same to the keys and OUT values in a parameter.  Its lists and maps change in place. */
extern Value *big_numbers_quote_columns(Value *parameter);

#endif
