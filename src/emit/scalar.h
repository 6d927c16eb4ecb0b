/*
 * scalar.h
 *	  What the json and jsonb writers share: the forms of single values.
 */
#ifndef PGBATIS_SCALAR_H
#define PGBATIS_SCALAR_H

#include "fmgr.h"

#include "compat.h"
#include "graph/shape.h"

/*
 * numeric's stored format, which numeric.c keeps to itself but which can never change.  A short
 * header is one word; a long one has the weight in a second.  Digits are in base 10000.
 */
#define NUMERIC_KIND_MASK 0xC000
#define NUMERIC_KIND_NEGATIVE 0x4000
#define NUMERIC_KIND_SHORT 0x8000
#define NUMERIC_KIND_SPECIAL 0xC000 /* NaN and the infinities */
#define NUMERIC_SHORT_NEGATIVE 0x2000
#define NUMERIC_BASE 10000

static inline uint16
numeric_header(Datum numeric)
{
	uint16 header;

	memcpy(&header, VARDATA_ANY(DatumGetPointer(numeric)), sizeof(header));
	return header;
}

static inline int64
scalar_integer(Datum datum, DatumFormat format)
{
	return format == FORMAT_INT4   ? DatumGetInt32(datum)
		   : format == FORMAT_INT8 ? DatumGetInt64(datum)
								   : DatumGetInt16(datum);
}

/* "00" to "99". */
extern const char scalar_digit_pairs[];

/* Writes a number below NUMERIC_BASE as four digits.  Returns the end. */
static inline char *
scalar_group(char *out, uint32 group)
{
	memcpy(out, scalar_digit_pairs + group / 100 * 2, 2);
	memcpy(out + 2, scalar_digit_pairs + group % 100 * 2, 2);
	return out + 4;
}

/* The same without leading zeros.  It needs room for four bytes all the same. */
static inline char *
scalar_first_group(char *out, uint32 group)
{
	int zeros = (group < 10) + (group < 100) + (group < 1000);
	uint32 digits;

	scalar_group((char *) &digits, group);
#ifdef WORDS_BIGENDIAN
	digits <<= 8 * zeros;
#else
	digits >>= 8 * zeros;
#endif
	memcpy(out, &digits, sizeof(digits));
	return out + 4 - zeros;
}

/* Room for the text of a uuid, a date or a timestamp. */
#define SCALAR_TEXT_SIZE 160

/* These write the text that to_json puts in quotes, and return its length. */
extern int scalar_uuid(Datum datum, char *out);
extern int scalar_datetime(Datum datum, Oid type, char *out);

/* Room for the text of a numeric that is not special. */
extern Size scalar_numeric_size(Datum numeric);
extern Size scalar_numeric(Datum numeric, char *out);

/* The text of a bigint, or of a numeric that is not special, and the room that it needs. */
extern Size scalar_big_number_size(Datum datum, DatumFormat format);
extern Size scalar_big_number(Datum datum, DatumFormat format, char *out);

/* Asks the server about the types that we do not write ourselves. */
typedef struct Fallback
{
	MemoryContext memory;
	MemoryContext scratch; /* made when first needed */
	MemoryContext caller;
	List *functions;
} Fallback;

/* Between these two, allocations are temporary. */
extern void fallback_begin(Fallback *fallback);
extern void fallback_end(Fallback *fallback);

/* Calls to_json or to_jsonb, given by the function's OID. */
extern Datum fallback_convert(Fallback *fallback, Oid function, Datum datum, Oid type);

#endif
