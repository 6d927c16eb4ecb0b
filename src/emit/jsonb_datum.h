/*
 * jsonb_datum.h
 *	  Single values in jsonb's stored format.  Only jsonb.c includes this, to have it inline.
 *
 * Each write function appends one value's data and returns its JEntry.
 */
#ifndef PGBATIS_JSONB_DATUM_H
#define PGBATIS_JSONB_DATUM_H

#include "utils/fmgroids.h"

#include "emit/emit.h"

#define MAX_INTEGER_GROUPS 5 /* of four digits, in an int64 */

/* Pads, and returns where at least "needed" bytes can be written. */
static inline char *
reserve_aligned(OutBuffer *out, Size needed)
{
	memset(buffer_reserve(out, needed + sizeof(int32)), 0, sizeof(int32));
	out->length = INTALIGN(out->length);
	return out->data + out->length;
}

static inline JEntry
entry_since(const OutBuffer *out, Size start, JEntry type)
{
	return type | (JEntry) (out->length - start);
}

static inline JEntry
write_string(OutBuffer *out, const char *bytes, Size length)
{
	buffer_append(out, bytes, length);
	return JENTRY_ISSTRING | (JEntry) length;
}

/* Returns the size.  "numeric" is aligned. */
static inline Size
make_numeric(char *numeric, int64 value)
{
	uint16 *words = (uint16 *) (numeric + VARHDRSZ);
	uint64 magnitude = value < 0 ? -(uint64) value : (uint64) value;
	int weight = 0;
	int ngroups;

	if (magnitude < NUMERIC_BASE)
	{
		words[1] = (uint16) magnitude;
		ngroups = magnitude != 0;
	}
	else if (magnitude < (uint64) NUMERIC_BASE * NUMERIC_BASE)
	{
		words[1] = (uint16) ((uint32) magnitude / NUMERIC_BASE);
		words[2] = (uint16) ((uint32) magnitude % NUMERIC_BASE);
		weight = 1;
		ngroups = 1 + (words[2] != 0);
	}
	else
	{
		for (uint64 rest = magnitude; rest >= NUMERIC_BASE; rest /= NUMERIC_BASE)
			weight++;
		for (int i = weight; i >= 0; i--, magnitude /= NUMERIC_BASE)
			words[1 + i] = (uint16) (magnitude % NUMERIC_BASE);
		for (ngroups = weight + 1; words[ngroups] == 0;)
			ngroups--;
	}
	words[0] = NUMERIC_KIND_SHORT | (value < 0 ? NUMERIC_SHORT_NEGATIVE : 0) | weight;
	SET_VARSIZE(numeric, VARHDRSZ + sizeof(uint16) * (1 + ngroups));
	return VARHDRSZ + sizeof(uint16) * (1 + ngroups);
}

static inline JEntry
write_integer(OutBuffer *out, int64 value)
{
	char *end =
		buffer_reserve(out, sizeof(int32) + VARHDRSZ + sizeof(uint16) * (1 + MAX_INTEGER_GROUPS));
	Size start = out->length;
	Size padding = INTALIGN(start) - start;
	Size length;

	memset(end, 0, sizeof(int32));
	length = padding + make_numeric(end + padding, value);
	out->length = start + length;
	return JENTRY_ISNUMERIC | (JEntry) length;
}

/* A column's numeric may have a one-byte header; jsonb's has four. */
static inline JEntry
write_numeric(OutBuffer *out, const void *value)
{
	Size start = out->length;
	Size length = VARSIZE_ANY_EXHDR(value);
	char *numeric = reserve_aligned(out, VARHDRSZ + length);

	SET_VARSIZE(numeric, VARHDRSZ + length);
	copy_short(numeric + VARHDRSZ, VARDATA_ANY(value), length);
	out->length += VARHDRSZ + length;
	return entry_since(out, start, JENTRY_ISNUMERIC);
}

/* A container is copied as it is.  A scalar is taken out of the array that wraps it. */
static JEntry
write_jsonb(OutBuffer *out, const void *jsonb)
{
	const char *container = VARDATA_ANY(jsonb);
	Size size = VARSIZE_ANY_EXHDR(jsonb);
	Size start = out->length;
	uint32 words[2] = {0};

	memcpy(words, container, Min(size, sizeof(words)));
	if (!(words[0] & JB_FSCALAR))
	{
		memcpy(reserve_aligned(out, size), container, size);
		out->length += size;
		return entry_since(out, start, JENTRY_ISCONTAINER);
	}
	if (JBE_ISNUMERIC(words[1]))
		reserve_aligned(out, 0);
	buffer_append(out, container + sizeof(words), size - sizeof(words));
	return entry_since(out, start, words[1] & JENTRY_TYPEMASK);
}

static pg_noinline JEntry
write_converted(Writer *writer, Datum datum, const DatumType *type)
{
	JEntry entry;

	fallback_begin(&writer->fallback);
	datum = writer_convert(writer, F_TO_JSONB, datum, type->oid);
	entry = write_jsonb(&writer->out, DatumGetPointer(datum));
	fallback_end(&writer->fallback);
	return entry;
}

static pg_noinline JEntry
write_quoted_number(OutBuffer *out, Datum datum, DatumFormat format)
{
	Size length = scalar_big_number(datum, format,
									buffer_reserve(out, scalar_big_number_size(datum, format)));

	out->length += length;
	return JENTRY_ISSTRING | (JEntry) length;
}

static pg_attribute_always_inline JEntry
write_datum(Writer *writer, Datum datum, const DatumType *type)
{
	OutBuffer *out = &writer->out;
	const void *pointer = DatumGetPointer(datum);
	Size start = out->length;

	switch (type->format)
	{
		case FORMAT_INT2:
		case FORMAT_INT4:
			return write_integer(out, scalar_integer(datum, type->format));
		case FORMAT_INT8:
			if (unlikely(writer->quotes_big_numbers))
				return write_quoted_number(out, datum, FORMAT_INT8);
			return write_integer(out, DatumGetInt64(datum));
		case FORMAT_BOOL:
			return DatumGetBool(datum) ? JENTRY_ISBOOL_TRUE : JENTRY_ISBOOL_FALSE;
		case FORMAT_NUMERIC:
			if ((numeric_header(datum) & NUMERIC_KIND_MASK) == NUMERIC_KIND_SPECIAL)
				break;
			if (unlikely(writer->quotes_big_numbers))
				return write_quoted_number(out, datum, FORMAT_NUMERIC);
			return write_numeric(out, pointer);
		case FORMAT_TEXT:
			return write_string(out, VARDATA_ANY(pointer), VARSIZE_ANY_EXHDR(pointer));
		case FORMAT_UUID:
			out->length += scalar_uuid(datum, buffer_reserve(out, SCALAR_TEXT_SIZE));
			return entry_since(out, start, JENTRY_ISSTRING);
		case FORMAT_DATETIME:
			out->length +=
				scalar_datetime(datum, type->base, buffer_reserve(out, SCALAR_TEXT_SIZE));
			return entry_since(out, start, JENTRY_ISSTRING);
		case FORMAT_JSONB:
			return write_jsonb(out, pointer);
		case FORMAT_JSON:
		case FORMAT_OTHER:
			break;
	}
	return write_converted(writer, datum, type);
}

#endif
