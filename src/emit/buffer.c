/*
 * buffer.c
 *	  Grows a result within its limits.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "storage/shmem.h"
#include "utils/memutils.h"

#include "compat.h"
#include "emit/buffer.h"
#include "emit/estimate.h"
#include "util/limit.h"
#include "util/pages.h"
#include "util/settings.h"

#define INITIAL_CAPACITY 1024
#define SMALLEST_SUSPECT_SIZE ((Size) 1024 * 1024)
#define SUSPECT_RATIO 4
#define BYTES_FOR_A_STEP 32 /* so that estimating costs a fraction of writing */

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

static void
check_size(const OutBuffer *buffer, Size least)
{
	if (least > buffer->limit)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("result is larger than the limit of %zu MB for one %s value",
					   (buffer->limit + 1) >> 20, buffer->type),
				errhint("Read it a result at a time with pgbatis.select_cursor.  If one result is "
						"this large, look for a cycle that fans out."));
	limit_check_memory(buffer->charged, least);
}

/* A result that is much larger than its graph may be exploding, which is best found out early. */
static void
check_outlook(OutBuffer *buffer)
{
	Size written = buffer->length - buffer->result_start;
	const Content *result = buffer->result;

	if (result == NULL || written < SMALLEST_SUSPECT_SIZE ||
		written < SUSPECT_RATIO * MemoryContextMemAllocated(buffer->charged, true))
		return;
	check_size(buffer, buffer->result_start +
						   estimate_least_size(result, (int64) (written / BYTES_FOR_A_STEP)));
}

/*
 * How much to allocate beyond the "least" that is needed.  It stops short of each limit, so that
 * the writer has to come back before it passes one.
 */
static Size
spare_room(const OutBuffer *buffer, Size least)
{
	Size doubled = pages_round_up(Max(least, buffer->capacity * 2));
	Size most = Min(doubled, Min(buffer->limit, limit_memory_left(buffer->charged)));

	return most > least ? most - least : 0;
}

/* A limit can refuse a request, or take away the spare room.  It cannot shorten the request. */
void
buffer_grow(OutBuffer *buffer, Size needed)
{
	Size least = add_size(buffer->length, needed);
	Size capacity;

	CHECK_FOR_INTERRUPTS();
	check_size(buffer, least);
	check_outlook(buffer);

	capacity = least + spare_room(buffer, least);
	buffer->data = repalloc(buffer->data, capacity);
	buffer->capacity = capacity;
	pages_will_fill(buffer->data, capacity);
}

Datum
buffer_finish(OutBuffer *buffer)
{
	SET_VARSIZE(buffer->data, buffer->length);
	return PointerGetDatum(buffer->data);
}
