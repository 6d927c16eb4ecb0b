/*
 * buffer.h
 *	  The growing varlena that a writer writes into, which becomes the result without a copy.
 *
 * A cycle written as a tree can be exponentially large, so limits are enforced as it grows.
 */
#ifndef PGBATIS_BUFFER_H
#define PGBATIS_BUFFER_H

#include "util/copy.h"

typedef struct OutBuffer
{
	char *data;
	Size length;
	Size capacity;		   /* never less than the length, and it only grows */
	Size limit;			   /* of its type */
	const char *type;	   /* "json" or "jsonb" */
	MemoryContext charged; /* counts with the buffer towards pgbatis.max_memory */

	/* The whole result that is being written, or NULL, and where it began. */
	const struct Content *result;
	Size result_start;
} OutBuffer;

/* Allocates in "memory", and leaves room for the varlena header. */
extern void buffer_init(OutBuffer *buffer, MemoryContext memory, MemoryContext charged,
						const char *type, Size limit);
extern void buffer_grow(OutBuffer *buffer, Size needed);
extern Datum buffer_finish(OutBuffer *buffer);

/* Says that what follows is this result, from its top.  NULL says that it has ended. */
static inline void
buffer_watch(OutBuffer *buffer, const struct Content *result)
{
	buffer->result = result;
	buffer->result_start = buffer->length;
}

/* Returns the end, after which at least "needed" bytes are free. */
static inline char *
buffer_reserve(OutBuffer *buffer, Size needed)
{
	Assert(buffer->length <= buffer->capacity);
	if (unlikely(buffer->length + needed > buffer->capacity))
		buffer_grow(buffer, needed);
	return buffer->data + buffer->length;
}

static inline void
buffer_append(OutBuffer *buffer, const void *bytes, Size length)
{
	copy_short(buffer_reserve(buffer, length), bytes, length);
	buffer->length += length;
}

static inline void
buffer_append_char(OutBuffer *buffer, char c)
{
	*buffer_reserve(buffer, 1) = c;
	buffer->length++;
}

#endif
