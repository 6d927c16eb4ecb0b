/*
 * buffer.c
 *	  Grows a result within its limits.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "compat.h"
#include "emit/buffer.h"
#include "util/limit.h"
#include "util/pages.h"
#include "util/settings.h"

#define INITIAL_CAPACITY 1024

void
buffer_init(OutBuffer *buffer, MemoryContext memory, MemoryContext charged, const char *type,
			Size limit)
{
	*buffer = (OutBuffer){MemoryContextAlloc(memory, INITIAL_CAPACITY),
						  VARHDRSZ,
						  INITIAL_CAPACITY,
						  limit,
						  type,
						  charged};
}

void
buffer_grow(OutBuffer *buffer, Size needed)
{
	Size least = buffer->length + needed;
	Size allowed;

	CHECK_FOR_INTERRUPTS();
	if (least > buffer->limit)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("result is larger than the limit of %zu MB for one %s value",
					   (buffer->limit + 1) >> 20, buffer->type),
				errhint("Read it a result at a time with pgbatis.select_cursor.  If one result is "
						"this large, look for a cycle that fans out."));
	limit_check_memory(buffer->charged, least);

	/* Stopping at each limit brings us back here to enforce it. */
	allowed =
		(Size) settings.max_memory_kb * 1024 - MemoryContextMemAllocated(buffer->charged, true);
	buffer->capacity = Min(Min(allowed, buffer->limit), Max(least, buffer->capacity * 2));
	buffer->data = repalloc(buffer->data, buffer->capacity);
	pages_will_fill(buffer->data, buffer->capacity);
}

Datum
buffer_finish(OutBuffer *buffer)
{
	SET_VARSIZE(buffer->data, buffer->length);
	return PointerGetDatum(buffer->data);
}
