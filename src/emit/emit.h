/*
 * emit.h
 *	  Writes results as jsonb or json.
 *
 * A value is allocated in the memory context that is given when it is begun.
 */
#ifndef PGBATIS_EMIT_H
#define PGBATIS_EMIT_H

#include "emit/big_numbers.h"
#include "emit/buffer.h"
#include "emit/scalar.h"
#include "emit/view.h"

typedef struct Writer
{
	OutBuffer out;
	View view;
	Fallback fallback;
	MemoryContext charged;
	bool quotes_big_numbers; /* bigints and numerics are strings; false unless its user sets it */

	/* Of the array being written. */
	uint32 count;
	uint32 capacity;
	JEntry *entries;
	Size gap; /* left before its data, for those */
} Writer;

/* It works in "memory".  What it writes counts towards pgbatis.max_memory with "charged". */
static inline void
writer_init(Writer *writer, MemoryContext memory, MemoryContext charged)
{
	view_init(&writer->view, memory);
	writer->charged = charged;
	writer->fallback = (Fallback){.memory = memory};
	writer->quotes_big_numbers = false;
	writer->capacity = 0;
	writer->entries = NULL;
}

/* What to_json or to_jsonb makes of a value.  Call it between fallback_begin and fallback_end. */
static inline Datum
writer_convert(Writer *writer, Oid function, Datum datum, Oid type)
{
	return writer->quotes_big_numbers
			   ? big_numbers_convert(&writer->fallback, function, datum, type)
			   : fallback_convert(&writer->fallback, function, datum, type);
}

/* Copies a Field's name.  There must be room for PADDED_NAME_SIZE bytes more. */
static inline void
copy_name(char *to, const char *name, Size length)
{
	if (likely(length <= PADDED_NAME_SIZE))
		memcpy(to, name, PADDED_NAME_SIZE);
	else
		memcpy(to, name, length);
}

/* An array can be written in parts, so that each result's objects can go once it is written. */
typedef struct ArrayFormat
{
	void (*begin)(Writer *writer, MemoryContext memory);
	void (*append)(Writer *writer, const Content *content);
	Datum (*finish)(Writer *writer);
} ArrayFormat;

extern const ArrayFormat jsonb_array_format;
extern const ArrayFormat json_array_format;

/* One value.  These may be called in the middle of writing a composite with the same view. */
extern Datum emit_jsonb(Writer *writer, const Content *content, MemoryContext memory);
extern Datum emit_json(Writer *writer, const Content *content, MemoryContext memory);

#endif
