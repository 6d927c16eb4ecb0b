/*
 * allocations.c
 *	  Shows ASan each palloc in the extension's memory contexts.
 *
 * An AllocSet gives a large chunk a malloc of its own.  So here every chunk is made large, and
 * what was not asked for is poisoned.  The linker's --wrap sends the extension's calls this way.
 */
#include "postgres.h"

#include <sanitizer/asan_interface.h>

#include "utils/memutils.h"

/* With blocks of this size, a chunk of more than 128 bytes is large. */
#define BLOCK_SIZE 1024
#define LARGE_CHUNK 256

/* Servers before 17 pass no flags, and ignore them. */
typedef void *(*Allocator)(MemoryContext context, Size size, int flags);
typedef MemoryContext Creator(MemoryContext parent, const char *name, Size least, Size first,
							  Size largest);

extern Creator __real_AllocSetContextCreateInternal;
extern Creator __wrap_AllocSetContextCreateInternal;

static MemoryContextMethods methods;
static Allocator allocate;

static void *
allocate_visibly(MemoryContext context, Size size, int flags)
{
	Size padded = MAXALIGN(Max(size, LARGE_CHUNK));
	char *chunk = allocate(context, padded, flags);

	if (chunk != NULL)
		ASAN_POISON_MEMORY_REGION(chunk + size, padded - size);
	return chunk;
}

MemoryContext
__wrap_AllocSetContextCreateInternal(MemoryContext parent, const char *name, Size least, Size first,
									 Size largest)
{
	MemoryContext context =
		__real_AllocSetContextCreateInternal(parent, name, BLOCK_SIZE, BLOCK_SIZE, BLOCK_SIZE);
	Allocator replacement = allocate_visibly;

	if (allocate == NULL)
	{
		methods = *context->methods;
		memcpy(&allocate, &methods.alloc, sizeof(Allocator));
		memcpy(&methods.alloc, &replacement, sizeof(Allocator));
	}
	context->methods = &methods;
	return context;
}
